package io.spillover.study.estimator;

/** What a model does with the pairs of a unit with itself. */
public enum SelfDyads {
  DROP,
  KEEP,
  /** Kept, with a dummy. */
  INTRA,
  /** Kept, with terms and lags of 0, and a response of 0 where there is none. */
  ZERO
}
