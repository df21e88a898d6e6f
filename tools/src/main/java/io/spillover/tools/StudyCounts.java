package io.spillover.tools;

import io.spillover.spatial.Rows;
import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.internal.forecast.ForecastWindow;
import io.spillover.study.PeriodRange;
import io.spillover.study.Shape;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Lag;
import io.spillover.study.expression.Quantity;
import io.spillover.study.forecast.CountsForecaster;
import io.spillover.study.forecast.ForecastJob;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;
import org.jspecify.annotations.Nullable;

/** The counts that one of a study's forecasts reads, and their neighbours' means. */
final class StudyCounts {
  private final Study study;
  private final TableResolver tables;
  private final ForecastSpec.Counts forecast;
  private final @Nullable Quantity neighbours;
  private final ForecastJob job;

  StudyCounts(Study study, String name, TableResolver tables) {
    if (!(study.forecasts().get(name) instanceof ForecastSpec.Counts counts)
        || counts.outcome().shape() != Shape.UNIT) {
      throw new UserError(
          "--forecast: the study has no forecast "
              + Words.quote(name)
              + " of counts by unit; "
              + Words.suggest(name, study.forecasts().keySet()));
    }
    this.study = study;
    this.tables = tables;
    forecast = counts;
    Quantity weights = counts.weights();
    neighbours =
        weights == null
            ? null
            : Binder.of(
                Lag.standard("neighbours", counts.outcome(), weights, SpatialLag.Form.MONADIC));
    job = new ForecastJob(study, counts, new CountsForecaster(counts));
  }

  int length() {
    return forecast.window();
  }

  /** Whether every period of the window that ends at the origin lies within the counts' records. */
  boolean isComplete(int origin) {
    Evaluator evaluator = evaluator(origin);
    return periods(origin)
        .periods()
        .allMatch(period -> evaluator.has(forecast.outcome().dependencies(), period));
  }

  ForecastWindow window(int origin) {
    Evaluator evaluator = evaluator(origin);
    Rows rows = rows(evaluator, origin);
    return new ForecastWindow(
        counts(evaluator, periods(origin), rows),
        neighbours == null ? null : evaluator.history(neighbours, periods(origin), rows));
  }

  /** What followed for the rows of {@link #window}; NaN where missing. */
  double[] outcomes(int origin, int horizon) {
    Evaluator evaluator = evaluator(origin + horizon);
    rows(evaluator, origin + horizon);
    return counts(evaluator, PeriodRange.of(origin + horizon), rows(evaluator, origin))[0];
  }

  private Rows rows(Evaluator evaluator, int period) {
    if (!evaluator.has(
        (neighbours == null ? forecast.outcome() : neighbours).dependencies(), period)) {
      throw new UserError(
          study.frequency().label(period) + " lacks counts or weights; add them, or end earlier");
    }
    return evaluator.rows(Shape.UNIT, period);
  }

  private double[][] counts(Evaluator evaluator, PeriodRange periods, Rows rows) {
    double[][] counts = evaluator.history(forecast.outcome(), periods, rows);
    for (int t = 0; t < counts.length; t++) {
      evaluator.requireCounts(forecast.outcome(), counts[t], periods.first() + t, rows);
    }
    return counts;
  }

  private PeriodRange periods(int origin) {
    return new PeriodRange(origin - length() + 1, origin);
  }

  /** It knows what the forecast for the next period does, and so nothing after the origin. */
  private Evaluator evaluator(int origin) {
    return new Evaluator(study, job.gather(origin + 1, tables));
  }
}
