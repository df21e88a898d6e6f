package io.spillover.study.forecast;

import io.spillover.spatial.CountForecast;
import io.spillover.spatial.CountForecaster;
import io.spillover.spatial.CountHistory;
import io.spillover.spatial.Rows;
import io.spillover.spatial.SpatialLag;
import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.evaluation.ComputationCache;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Lag;
import io.spillover.study.expression.Operation;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ForecastSpec;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers the window of a count series and of its neighbours, and forecasts from it. */
public final class CountsForecaster implements Forecaster {
  /** With less history than this, or than the window if that is shorter, there is no forecast. */
  private static final int MIN_PERIODS = 12;

  private final ForecastSpec.Counts forecast;
  private final @Nullable Quantity neighbours;
  private final double season;
  private final Dependencies dependencies;
  private final ComputationCache<PeriodForecast> cache = new ComputationCache<>();

  public CountsForecaster(ForecastSpec.Counts forecast, Frequency frequency) {
    this.forecast = forecast;
    season = season(frequency);
    Quantity weights = forecast.weights();
    neighbours = weights == null ? null : neighbours(forecast.outcome(), weights);
    dependencies =
        forecast.covariates().stream()
            .map(Quantity::dependencies)
            .reduce(needed(), Dependencies::and)
            .past(0, forecast.window() - 1);
  }

  /** What must exist at the origin. */
  private Dependencies needed() {
    return (neighbours == null ? forecast.outcome() : neighbours).dependencies();
  }

  /** The periods in a year; for days, those in a week. */
  private static double season(Frequency frequency) {
    return switch (frequency) {
      case DAY -> 7;
      case WEEK -> 365.2425 / 7;
      case MONTH -> 12;
      case QUARTER -> 4;
      case YEAR, ALL -> 0;
    };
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
        Integer.toString(forecast.window()),
        Digest.of(
            forecast.covariates().stream().map(one -> one.text() + one.definition()).toList()));
  }

  @Override
  public Optional<PeriodForecast> from(Evaluator evaluator, int origin, int horizon) {
    return window(evaluator, origin)
        .map(
            window ->
                cache.get(
                    origin + "+" + horizon,
                    evaluator.digest(dependencies, origin),
                    () -> compute(evaluator, window, horizon)));
  }

  @Override
  public boolean canForecast(Evaluator evaluator, int origin) {
    return window(evaluator, origin).isPresent();
  }

  /** The periods that a forecast from an origin reads; empty if there is no such forecast. */
  public Optional<PeriodRange> window(Evaluator evaluator, int origin) {
    int[] known =
        new PeriodRange(origin - forecast.window() + 1, origin)
            .periods()
            .filter(period -> evaluator.has(forecast.outcome().dependencies(), period))
            .toArray();
    return known.length < Math.min(forecast.window(), MIN_PERIODS)
            || !evaluator.has(needed(), origin)
        ? Optional.empty()
        : Optional.of(new PeriodRange(known[0], origin));
  }

  /** What the model is given for some rows. */
  public CountHistory history(Evaluator evaluator, PeriodRange window, Rows rows) {
    double[][] counts = evaluator.history(forecast.outcome(), window, rows);
    for (int t = 0; t < counts.length; t++) {
      evaluator.requireCounts(forecast.outcome(), counts[t], window.first() + t, rows);
    }
    return new CountHistory(
        counts,
        neighbours == null ? null : evaluator.history(neighbours, window, rows),
        forecast.covariates().stream().map(one -> evaluator.history(one, window, rows)).toList(),
        season);
  }

  private PeriodForecast compute(Evaluator evaluator, PeriodRange window, int horizon) {
    Rows rows = evaluator.rows(forecast.outcome().shape(), window.last());
    CountHistory history = history(evaluator, window, rows);
    CountForecast made = CountForecaster.forecast(history, horizon);
    return new PeriodForecast(
        rows,
        made.rows(),
        made.rows().stream()
            .mapToDouble(distribution -> distribution == null ? Double.NaN : distribution.mean())
            .toArray(),
        made.contributions(),
        IntStream.range(0, forecast.covariates().size())
            .mapToObj(k -> caution(forecast.covariates().get(k), history.covariates().get(k), rows))
            .reduce(made.message(), String::concat)
            .strip());
  }

  /** Empty, or a sentence after a space. */
  private static String caution(Quantity covariate, double[][] values, Rows rows) {
    DoubleSummaryStatistics known =
        Stream.of(values)
            .flatMapToDouble(DoubleStream::of)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (known.getMin() >= known.getMax()) {
      return " The covariate %s is missing or constant throughout the window, so it adds nothing; check its records."
          .formatted(Words.quote(covariate.text()));
    }
    List<Integer> missing =
        IntStream.range(0, rows.size())
            .filter(row -> Double.isNaN(values[values.length - 1][row]))
            .boxed()
            .toList();
    return missing.isEmpty()
        ? ""
        : " At the origin, the covariate %s is missing for %s: %s. The row's last value stands in, or else the mean; add the records, or give the series a 'carry'."
            .formatted(
                Words.quote(covariate.text()),
                Words.part(missing.size(), rows.size(), "row"),
                Words.few(missing, row -> Words.quote(rows.label(row))));
  }
}
