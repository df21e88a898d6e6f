package io.spillover.spatial;

import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.regression.NegativeBinomialEstimation;
import io.spillover.spatial.internal.regression.OutOfSample;
import io.spillover.spatial.internal.simulation.IndexContrast;
import io.spillover.spatial.internal.support.EstimationException;

/**
 * Counts with mean μ = exp(x′β) and variance μ + α·μ², at the joint maximum of the likelihood. The
 * term {@code dispersion} is α, which is 1/θ in R's {@code glm.nb}; the standard errors follow that
 * function.
 */
public final class NegativeBinomial implements Estimator {

  /** Creates the estimator, which has no settings. */
  public NegativeBinomial() {}

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(
        () -> NegativeBinomialEstimation.fit(sample, NewtonRaphson.MAX_ITERATIONS));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.of(sample, fit, changed, InverseLink.EXPONENTIAL);
  }

  @Override
  public double[] predict(Sample sample, Fit fit, Slice rows) {
    return OutOfSample.of(sample, fit, rows, InverseLink.EXPONENTIAL);
  }
}
