package io.spillover.spatial;

import java.util.function.DoubleConsumer;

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
   * The same fit, with reports of progress if it is a sampler's. They come on the calling thread
   * and rise from 0 to 1; if the length of the run is not set, they are estimates.
   */
  default Fit fit(Sample sample, DoubleConsumer fractionDone) {
    return fit(sample);
  }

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
