package io.spillover.spatial;

/** Whose flows the flow from i to j depends on. */
public enum Dependence {
  /** Those from i to the neighbours of j. */
  DESTINATION("rho_d"),
  /** Those from the neighbours of i to j. */
  ORIGIN("rho_o"),
  /** Those from the neighbours of i to the neighbours of j. */
  ORIGIN_TO_DESTINATION("rho_w");

  private final String term;

  Dependence(String term) {
    this.term = term;
  }

  /** The name of its coefficient. */
  public String term() {
    return term;
  }
}
