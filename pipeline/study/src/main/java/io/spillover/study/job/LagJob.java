package io.spillover.study.job;

import io.spillover.spatial.Rows;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Lag;
import io.spillover.study.expression.Quantity;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.spec.Study;
import java.util.List;

/** Publishes a named lag for every existing unit or dyad. */
public final class LagJob extends DerivedJob {
  private final Quantity lag;

  public LagJob(Study study, Lag lag) {
    this(study, Binder.of(lag));
  }

  private LagJob(Study study, Quantity lag) {
    super(study, "lag", lag.text(), lag.dependencies(), lag.definition());
    this.lag = lag;
  }

  @Override
  public Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return Result.NOTHING;
    }
    Evaluator evaluator = new Evaluator(study, inputs);
    Rows rows = evaluator.rows(lag.shape(), inputs.period());
    double[] values = evaluator.values(lag.expression(), inputs.period(), rows);
    return result(ResultKind.LAGS, inputs, "", ResultTable.Part.ofCells("", rows, List.of(values)));
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return failed(ResultKind.LAGS, inputs, problem);
  }
}
