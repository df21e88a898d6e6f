package io.spillover.spatial;

import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.regression.OutOfSample;
import io.spillover.spatial.internal.regression.PoissonEstimation;
import io.spillover.spatial.internal.simulation.IndexContrast;
import io.spillover.spatial.internal.support.EstimationException;

/** Counts with mean and variance exp(x′β) by maximum likelihood, as R's {@code glm}. */
public final class Poisson implements Estimator {

  /** Creates the estimator, which has no settings. */
  public Poisson() {}

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(
        () -> PoissonEstimation.fit(sample, NewtonRaphson.MAX_ITERATIONS));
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
