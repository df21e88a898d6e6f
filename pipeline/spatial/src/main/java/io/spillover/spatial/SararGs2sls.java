package io.spillover.spatial;

import io.spillover.spatial.internal.sarar.Gs2sls;
import io.spillover.spatial.internal.simulation.SararContrast;
import io.spillover.spatial.internal.support.EstimationException;

/**
 * The model of {@link SararMl} by generalised spatial two-stage least squares, which needs neither
 * normal errors nor, optionally, equal variances. Terms that the sample marks as endogenous are
 * instrumented too, by its excluded instruments and their spatial lags.
 *
 * @param heteroskedastic whether to allow for heteroskedasticity of unknown form
 * @param powers the highest power of W among the instruments, from 1 to 20
 */
public record SararGs2sls(boolean heteroskedastic, int powers) implements Estimator {
  private static final int MAX_POWERS = 20;

  public SararGs2sls {
    if (powers < 1 || powers > MAX_POWERS) {
      throw new IllegalArgumentException(
          "powers is " + powers + "; give a whole number from 1 to " + MAX_POWERS);
    }
  }

  /** Homoskedastic, with instruments up to W²X. */
  public SararGs2sls() {
    this(false, 2);
  }

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(() -> Gs2sls.fit(sample, powers, heteroskedastic));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return SararContrast.of(sample, fit, changed);
  }
}
