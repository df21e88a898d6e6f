package io.spillover.study;

/** What a value is about. A series has one of the first three shapes. */
public enum Shape {
  UNIT,
  DIRECTED,
  UNDIRECTED,
  /** Made of {@code origin} and {@code destination} alone, so it suits either kind of dyad. */
  ENDPOINTS,
  /** A number, which suits anything. */
  CONSTANT;

  public boolean dyadic() {
    return this != UNIT && this != CONSTANT;
  }
}
