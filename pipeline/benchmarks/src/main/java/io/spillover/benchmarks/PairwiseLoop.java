package io.spillover.benchmarks;

import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.SpatialLag.Exclusion;
import io.spillover.spatial.SpatialLag.Form;

/**
 * A standardised lag by its definition: for each cell, a loop over the units or dyads that it may
 * take in.
 */
record PairwiseLoop(SpatialLag lag, int n, double[] weights, double[] values) {
  double at(int cell) {
    boolean monadic = lag.form() == Form.MONADIC;
    int i = monadic ? cell : cell / n;
    int j = monadic ? 0 : cell % n;
    boolean oneSource = lag.form() == Form.SPECIFIC_TARGET;
    boolean oneTarget = monadic || lag.form() == Form.SPECIFIC_SOURCE;
    double sum = 0;
    double mass = 0;
    for (int k = oneSource ? i : 0; k < (oneSource ? i + 1 : n); k++) {
      for (int m = oneTarget ? j : 0; m < (oneTarget ? j + 1 : n); m++) {
        double value = values[monadic ? k : k * n + m];
        if (!Double.isNaN(value) && (monadic || admits(i, j, k, m))) {
          double weight = weight(i, j, k, m);
          sum += weight * value;
          mass += weight;
        }
      }
    }
    return mass == 0 ? 0 : sum / mass;
  }

  private boolean admits(int i, int j, int k, int m) {
    boolean sameRole = k == i || m == j;
    return k != m
        && !(lag.form() == Form.UNDIRECTED_DYAD && k == j && m == i)
        && !(lag.exclusion() != Exclusion.NONE && sameRole)
        && !(lag.exclusion() == Exclusion.BOTH_UNITS && (k == j || m == i));
  }

  private double weight(int i, int j, int k, int m) {
    return switch (lag.link()) {
      case IK -> weights[i * n + k];
      case KI -> weights[k * n + i];
      case JM -> weights[j * n + m];
      case MJ -> weights[m * n + j];
      case IK_PLUS_JM -> weights[i * n + k] + weights[j * n + m];
      case KI_PLUS_MJ -> weights[k * n + i] + weights[m * n + j];
      case IK_TIMES_JM -> weights[i * n + k] * weights[j * n + m];
      case KI_TIMES_MJ -> weights[k * n + i] * weights[m * n + j];
    };
  }
}
