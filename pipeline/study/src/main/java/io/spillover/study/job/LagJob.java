package io.spillover.study.job;

import io.spillover.spatial.Rows;
import io.spillover.study.Lag;
import io.spillover.study.Study;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Quantity;

/** Publishes a named lag for every existing unit or dyad. */
final class LagJob extends DerivedJob {
  private final Quantity lag;

  LagJob(Study study, Lag lag) {
    this(study, Binder.of(lag));
  }

  private LagJob(Study study, Quantity lag) {
    super(study, "lag", lag.text(), lag.reach(), lag.definition());
    this.lag = lag;
  }

  @Override
  Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return Result.NOTHING;
    }
    Evaluator evaluator = new Evaluator(study, inputs);
    Rows rows = evaluator.rows(lag.shape(), inputs.period());
    double[] values = evaluator.values(lag.expression(), inputs.period(), rows);
    return rows.size() == 0
        ? Result.NOTHING
        : Result.of(Sheet.of(Sheet.Kind.LAGS, name(), label(inputs.period()), rows, values));
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return Result.of(Sheet.failed(Sheet.Kind.LAGS, name(), label(inputs.period()), problem));
  }
}
