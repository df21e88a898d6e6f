package io.spillover.tools;

import io.spillover.spatial.CountHistory;
import io.spillover.spatial.Rows;
import io.spillover.study.PeriodRange;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.forecast.CountsForecaster;
import io.spillover.study.forecast.ForecastJob;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;

/** What one of a study's forecasts reads from each origin, and what followed. */
final class StudyCounts {
  private final Study study;
  private final TableResolver tables;
  private final ForecastSpec.Counts forecast;
  private final CountsForecaster forecaster;
  private final ForecastJob job;

  StudyCounts(Study study, String name, TableResolver tables) {
    if (!(study.forecasts().get(name) instanceof ForecastSpec.Counts counts)) {
      throw new UserError(
          "--forecast: the study %s has no forecast %s of counts; %s"
              .formatted(
                  Words.quote(study.name()),
                  Words.quote(name),
                  Words.suggest(name, study.forecasts().keySet())));
    }
    if (!counts.covariates().isEmpty()) {
      throw new UserError("--forecast: the prior has no means for covariates; remove them");
    }
    this.study = study;
    this.tables = tables;
    forecast = counts;
    forecaster = new CountsForecaster(counts, study.frequency());
    job = new ForecastJob(study, counts, forecaster);
  }

  String name() {
    return study.name();
  }

  String label(int period) {
    return study.frequency().label(period);
  }

  int length() {
    return forecast.window();
  }

  /** Whether every period of the window that ends at the origin lies within the counts' records. */
  boolean isComplete(int origin) {
    Evaluator evaluator = evaluator(origin);
    return new PeriodRange(origin - length() + 1, origin)
        .periods()
        .allMatch(period -> evaluator.has(forecast.outcome().dependencies(), period));
  }

  CountHistory history(int origin) {
    Evaluator evaluator = evaluator(origin);
    return forecaster.history(evaluator, window(evaluator, origin), rows(evaluator, origin));
  }

  /** What followed for the rows of {@link #history}; NaN where missing. */
  double[] outcomes(int origin, int horizon) {
    Evaluator evaluator = evaluator(origin + horizon);
    PeriodRange period = PeriodRange.of(window(evaluator, origin + horizon).last());
    return forecaster.history(evaluator, period, rows(evaluator(origin), origin)).counts()[0];
  }

  private PeriodRange window(Evaluator evaluator, int origin) {
    return forecaster
        .window(evaluator, origin)
        .orElseThrow(
            () ->
                new UserError(
                    label(origin) + " lacks counts or weights; add them, or end earlier"));
  }

  private Rows rows(Evaluator evaluator, int origin) {
    return evaluator.rows(forecast.outcome().shape(), origin);
  }

  /** It knows what the forecast for the next period does, and so nothing after the origin. */
  private Evaluator evaluator(int origin) {
    return new Evaluator(study, job.gather(origin + 1, tables));
  }
}
