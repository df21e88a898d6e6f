package io.spillover.spatial;

/** Holds settings only, so one instance may fit many samples at once. */
public interface Estimator {
  /**
   * Fits the sample; the same sample gives the same bits. Data that do not suit the model give a
   * {@code FAILED} fit that names the cause, not an exception.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  Fit fit(Sample sample);

  /**
   * How the expected response differs between the sample's last slice and a changed copy of it, for
   * {@link Scenario}.
   *
   * @param fit what this estimator returned for the sample
   * @throws UnsupportedOperationException if the estimator has no scenarios
   */
  default Contrast contrast(Sample sample, Fit fit, Slice changed) {
    throw new UnsupportedOperationException("this estimator has no scenarios");
  }
}
