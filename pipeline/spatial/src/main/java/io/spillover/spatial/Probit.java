package io.spillover.spatial;

import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.regression.Glm;
import io.spillover.spatial.internal.regression.OutOfSample;
import io.spillover.spatial.internal.simulation.IndexContrast;
import io.spillover.spatial.internal.support.EstimationException;

/** P(y = 1) = Φ(x′β) by maximum likelihood, with the standard errors of R's {@code glm}. */
public final class Probit implements Estimator {

  /** Creates the estimator, which has no settings. */
  public Probit() {}

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(() -> Glm.probit(sample, NewtonRaphson.MAX_ITERATIONS));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.of(sample, fit, changed, InverseLink.NORMAL_CDF);
  }

  @Override
  public double[] predict(Sample sample, Fit fit, Slice rows) {
    return OutOfSample.of(sample, fit, rows, InverseLink.NORMAL_CDF);
  }
}
