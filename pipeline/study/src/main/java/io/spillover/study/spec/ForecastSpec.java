package io.spillover.study.spec;

import io.spillover.study.expression.Quantity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An entry of {@code forecasts}. */
public sealed interface ForecastSpec {
  String name();

  /** What is forecast. */
  Quantity outcome();

  /** The farthest that it looks ahead, in periods. */
  int horizon();

  /** The counts whose probabilities are published, ascending. */
  default List<Integer> thresholds() {
    return List.of();
  }

  /**
   * Counts, from their own recent history, their neighbours' and any covariates.
   *
   * @param thresholds the counts whose probabilities are published, ascending
   */
  record Counts(
      String name,
      Quantity outcome,
      @Nullable Quantity weights,
      int window,
      int horizon,
      List<Integer> thresholds,
      List<Quantity> covariates)
      implements ForecastSpec {}

  /** Next period's probability, from a binary model whose regressors are lagged. */
  record Risk(String name, ModelSpec model) implements ForecastSpec {
    @Override
    public Quantity outcome() {
      return model.response();
    }

    @Override
    public int horizon() {
      return 1;
    }
  }
}
