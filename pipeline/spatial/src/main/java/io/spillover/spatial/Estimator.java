package io.spillover.spatial;

import java.util.function.DoubleConsumer;

/**
 * Fits a model to a {@link Sample}. An estimator holds settings only, so one instance may fit many
 * samples at once.
 *
 * <p>To write your own, take the data from {@link Sample#designMatrix} and return {@link Fit#of}.
 * Return {@link Fit#without} for data that do not suit the model, and for options of the sample
 * that you do not support.
 */
public interface Estimator {
  /**
   * Fits the sample; the same sample gives the same result, bit for bit. Data that do not suit the
   * model give a {@code FAILED} fit that names the cause, not an exception.
   *
   * @param sample the data, the terms and the options
   * @return the fit, whose {@link Fit#status} must be checked before its numbers are used
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  Fit fit(Sample sample);

  /**
   * The same fit, with reports of progress if it is a sampler's. They come on the calling thread
   * and rise from 0 to 1; if the length of the run is not set, they are estimates.
   *
   * @param sample the data, the terms and the options
   * @param fractionDone receives the fraction of the work that is done
   */
  default Fit fit(Sample sample, DoubleConsumer fractionDone) {
    return fit(sample);
  }

  /**
   * How the expected response differs between the sample's last slice and a changed copy of it, for
   * {@link Scenario}.
   *
   * @param sample the baseline
   * @param fit what this estimator returned for the sample
   * @param changed the sample's last slice with other values or weights, in the same rows
   * @throws UnsupportedOperationException if the estimator has no scenarios
   */
  default Contrast contrast(Sample sample, Fit fit, Slice changed) {
    throw new UnsupportedOperationException("this estimator has no scenarios");
  }

  /**
   * The expected response of rows that the sample lacks. It is NaN where the fitted rows do not
   * determine a row's fixed effects.
   *
   * @param sample what was fitted
   * @param fit what this estimator returned for the sample
   * @param rows the new rows, with the same regressors; their response is not read
   * @throws IllegalArgumentException if the sample has dummies or a term W(x)
   * @throws UnsupportedOperationException if the estimator has no such predictions
   */
  default double[] predict(Sample sample, Fit fit, Slice rows) {
    throw new UnsupportedOperationException("this estimator predicts only the rows that it fits");
  }
}
