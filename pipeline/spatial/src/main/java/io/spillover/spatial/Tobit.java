package io.spillover.spatial;

import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.od.OdContrast;
import io.spillover.spatial.internal.od.TobitEstimation;
import io.spillover.spatial.internal.support.EstimationException;

/**
 * Censored regression without spatial lags, by maximum likelihood, with standard errors from the
 * observed information. With {@link Censoring#threshold()} it is the model of Eaton and Tamura
 * (1994), ln(y* + a) = x′β + ε.
 */
public final class Tobit implements Estimator {
  private final Censoring censoring;

  /**
   * Creates the estimator. The maximum of a threshold is a sampler's prior, and is ignored here.
   */
  public Tobit(Censoring censoring) {
    this.censoring = censoring;
  }

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(
        () -> TobitEstimation.fit(sample, censoring::observation));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    Design design = new Design(sample, 0);
    return OdContrast.unlinked(design, censoring.observation(design), fit, changed);
  }
}
