package io.spillover.study.job;

import io.spillover.spatial.CountForecast;
import io.spillover.spatial.CountForecaster;
import io.spillover.spatial.Rows;
import io.spillover.spatial.SpatialLag;
import io.spillover.study.Digest;
import io.spillover.study.Forecast;
import io.spillover.study.Lag;
import io.spillover.study.Span;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Operation;
import io.spillover.study.expression.Quantity;
import io.spillover.study.expression.Reach;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers the window of a count series and of its neighbours, and forecasts from it. */
final class CountsForecaster implements Forecaster {
  /** With less history than this, or than the window if that is shorter, there is no forecast. */
  private static final int LEAST_PERIODS = 12;

  private final Forecast.Counts forecast;
  private final @Nullable Quantity neighbours;
  private final Reach reach;
  private final Memo<Outlook> memo = new Memo<>();

  CountsForecaster(Forecast.Counts forecast) {
    this.forecast = forecast;
    Quantity weights = forecast.weights();
    neighbours = weights == null ? null : neighbours(forecast.outcome(), weights);
    reach =
        (neighbours == null ? forecast.outcome() : neighbours)
            .reach()
            .past(0, forecast.window() - 1);
  }

  /** A dyad's neighbours are the dyads that have one of its units and a neighbour of the other. */
  private static Quantity neighbours(Quantity of, Quantity weights) {
    if (!of.shape().dyadic()) {
      return lag(of, weights, SpatialLag.Form.MONADIC);
    }
    Quantity sum =
        Binder.combine(
            Operation.Binary.ADD,
            lag(of, weights, SpatialLag.Form.SPECIFIC_SOURCE),
            lag(of, weights, SpatialLag.Form.SPECIFIC_TARGET));
    return Binder.combine(Operation.Binary.DIVIDE, sum, Binder.constant(2));
  }

  private static Quantity lag(Quantity of, Quantity weights, SpatialLag.Form form) {
    return Binder.of(Lag.standard("neighbours " + form, of, weights, form));
  }

  @Override
  public Reach reach() {
    return reach;
  }

  @Override
  public String settings() {
    return Digest.of(
        forecast.outcome().definition(),
        neighbours == null ? "" : neighbours.definition(),
        Integer.toString(forecast.window()));
  }

  @Override
  public Optional<Outlook> from(Evaluator evaluator, int origin, int horizon) {
    Quantity of = forecast.outcome();
    int[] known =
        new Span(origin - forecast.window() + 1, origin)
            .periods()
            .filter(period -> evaluator.has(of.reach(), period))
            .toArray();
    if (known.length < Math.min(forecast.window(), LEAST_PERIODS)
        || !evaluator.has((neighbours == null ? of : neighbours).reach(), origin)) {
      return Optional.empty();
    }
    return Optional.of(
        memo.get(
            origin + "+" + horizon,
            evaluator.digest(reach, origin),
            () -> compute(evaluator, new Span(known[0], origin), horizon)));
  }

  private Outlook compute(Evaluator evaluator, Span window, int horizon) {
    Rows rows = evaluator.rows(forecast.outcome().shape(), window.last());
    double[][] history = evaluator.history(forecast.outcome(), window, rows);
    for (int t = 0; t < history.length; t++) {
      evaluator.requireCounts(forecast.outcome(), history[t], window.first() + t, rows);
    }
    CountForecast made =
        CountForecaster.forecast(
            history,
            neighbours == null ? null : evaluator.history(neighbours, window, rows),
            horizon);
    return new Outlook(
        rows,
        made.rows(),
        made.rows().stream().mapToDouble(law -> law == null ? Double.NaN : law.mean()).toArray(),
        made.message());
  }
}
