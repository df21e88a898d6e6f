package io.spillover.study.job;

import io.spillover.study.expression.Reach;
import java.util.Optional;

/** Makes one entry's forecasts, for its own job and for its scores and alerts. */
interface Forecaster {
  /** What a forecast reads, counted from its origin: nothing later. */
  Reach reach();

  /** A digest of all in the study that its forecasts depend on. */
  String settings();

  /** Empty if too few of the tables exist. */
  Optional<Outlook> from(Evaluator evaluator, int origin, int horizon);
}
