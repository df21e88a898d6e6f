package io.spillover.study.forecast;

import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.expression.Dependencies;
import java.util.Optional;

/** Makes one entry's forecasts, for its own job and for its scores and alerts. */
public interface Forecaster {
  /** What a forecast reads, counted from its origin: nothing later. */
  Dependencies dependencies();

  /** A digest of all in the study that its forecasts depend on. */
  String settings();

  /** Whether enough of the tables exist for a forecast. It fits nothing. */
  boolean canForecast(Evaluator evaluator, int origin);

  /** Empty if too few of the tables exist. */
  Optional<PeriodForecast> from(Evaluator evaluator, int origin, int horizon);
}
