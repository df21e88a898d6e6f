package io.spillover.study.estimator;

/** What a model does with the rows that have no neighbour. */
public enum Islands {
  /** Their spatial lag is 0. */
  KEEP,
  /** They are left out, and so are those that this leaves without a neighbour. */
  DROP
}
