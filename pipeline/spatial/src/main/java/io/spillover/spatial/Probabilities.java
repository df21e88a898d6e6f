package io.spillover.spatial;

/** Checks of arguments that are probabilities. */
final class Probabilities {
  private Probabilities() {}

  /** Throws if the value is outside [0, 1]; NaN passes. */
  static void check(String name, double value) {
    if (value < 0 || value > 1) {
      throw new IllegalArgumentException(
          name + " is " + Wording.number(value) + ", but must lie between 0 and 1.");
    }
  }
}
