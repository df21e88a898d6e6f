package io.spillover.study.forecast;

import io.spillover.spatial.CountForecast;
import io.spillover.spatial.CountForecaster;
import io.spillover.spatial.Rows;
import io.spillover.spatial.SpatialLag;
import io.spillover.study.Digest;
import io.spillover.study.PeriodRange;
import io.spillover.study.evaluation.ComputationCache;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Lag;
import io.spillover.study.expression.Operation;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ForecastSpec;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers the window of a count series and of its neighbours, and forecasts from it. */
public final class CountsForecaster implements Forecaster {
  /** With less history than this, or than the window if that is shorter, there is no forecast. */
  private static final int MIN_PERIODS = 12;

  private final ForecastSpec.Counts forecast;
  private final @Nullable Quantity neighbours;
  private final Dependencies dependencies;
  private final ComputationCache<PeriodForecast> cache = new ComputationCache<>();

  public CountsForecaster(ForecastSpec.Counts forecast) {
    this.forecast = forecast;
    Quantity weights = forecast.weights();
    neighbours = weights == null ? null : neighbours(forecast.outcome(), weights);
    dependencies =
        (neighbours == null ? forecast.outcome() : neighbours)
            .dependencies()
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
  public Dependencies dependencies() {
    return dependencies;
  }

  @Override
  public String settings() {
    return Digest.of(
        forecast.outcome().definition(),
        neighbours == null ? "" : neighbours.definition(),
        Integer.toString(forecast.window()));
  }

  @Override
  public Optional<PeriodForecast> from(Evaluator evaluator, int origin, int horizon) {
    Quantity of = forecast.outcome();
    int[] known =
        new PeriodRange(origin - forecast.window() + 1, origin)
            .periods()
            .filter(period -> evaluator.has(of.dependencies(), period))
            .toArray();
    if (known.length < Math.min(forecast.window(), MIN_PERIODS)
        || !evaluator.has((neighbours == null ? of : neighbours).dependencies(), origin)) {
      return Optional.empty();
    }
    return Optional.of(
        cache.get(
            origin + "+" + horizon,
            evaluator.digest(dependencies, origin),
            () -> compute(evaluator, new PeriodRange(known[0], origin), horizon)));
  }

  private PeriodForecast compute(Evaluator evaluator, PeriodRange window, int horizon) {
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
    return new PeriodForecast(
        rows,
        made.rows(),
        made.rows().stream()
            .mapToDouble(distribution -> distribution == null ? Double.NaN : distribution.mean())
            .toArray(),
        made.message());
  }
}
