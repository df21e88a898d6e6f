package io.spillover.spatial;

import io.spillover.spatial.internal.od.OdMlEstimation;
import io.spillover.spatial.internal.support.EstimationException;

/**
 * The linear origin-destination model y = ρ_d·W_d·y + ρ_o·W_o·y + ρ_w·W_w·y + Xβ + ε by maximum
 * likelihood, with an exact log-determinant and standard errors from the observed information.
 */
public final class OdMl implements Estimator {
  private final FlowOptions options;

  /** Creates the estimator, usually with {@link FlowOptions#DEFAULT}. */
  public OdMl(FlowOptions options) {
    this.options = options;
  }

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(() -> OdMlEstimation.fit(sample, options));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return OdMlEstimation.contrast(sample, options, fit, changed);
  }
}
