package io.spillover.spatial;

import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.regression.OlsEstimation;
import io.spillover.spatial.internal.regression.OutOfSample;
import io.spillover.spatial.internal.simulation.IndexContrast;
import io.spillover.spatial.internal.support.EstimationException;

/** Ordinary least squares, with classical standard errors by default, as R's {@code lm}. */
public final class Ols implements Estimator {

  /** Creates the estimator, which has no settings. */
  public Ols() {}

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(() -> OlsEstimation.fit(sample));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.of(sample, fit, changed, InverseLink.IDENTITY);
  }

  @Override
  public double[] predict(Sample sample, Fit fit, Slice rows) {
    return OutOfSample.of(sample, fit, rows, InverseLink.IDENTITY);
  }
}
