package io.spillover.study.estimator;

/** What an estimator can do or requires, as far as the study's checks depend on it. */
public enum Capability {
  /** Its expected response is a probability, so it can forecast a risk. */
  BINARY,
  /** It takes no response of dyads. */
  UNITS_ONLY,
  /** It tells origins from destinations, so it takes no undirected response. */
  NOT_UNDIRECTED,
  NEEDS_WEIGHTS,
  /** It divides the sum of squares by n, so a dummy for each unit makes its variances too small. */
  VARIANCE_OVER_N,
  /** A dummy for each unit biases its coefficients in a short panel (incidental parameters). */
  NONLINEAR_ML,
  /** Every spatial lag of the response among the terms is instrumented. */
  INSTRUMENTS_LAGS
}
