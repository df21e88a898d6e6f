package io.spillover.spatial.internal.lags;

import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.SpatialLag.Form;
import io.spillover.spatial.SpatialLag.Isolates;
import io.spillover.spatial.SpatialLag.Pairing;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.weights.WeightMatrices;
import io.spillover.spatial.internal.weights.WeightScaling;

/** Applies a {@link SpatialLag} to a column of values. */
public final class LagOperator {

  private LagOperator() {}

  public static double[] apply(SpatialLag spec, Weights raw, double[] values) {
    int n = raw.size();
    requireSize(spec, raw, values);
    Weights weights = oriented(spec, spec.standardize() ? WeightScaling.nearOne(raw) : raw);
    double[] observed = new double[values.length];
    double[] present = new double[values.length];
    for (int cell = 0; cell < values.length; cell++) {
      if (Double.isFinite(values[cell]) && enters(spec, cell / n, cell % n)) {
        observed[cell] = values[cell];
        present[cell] = 1;
      }
    }
    double[] lag = sums(spec, weights, observed);
    if (spec.standardize() || spec.isolates() == Isolates.MISSING) {
      double[] mass = sums(spec, weights, present);
      for (int cell = 0; cell < lag.length; cell++) {
        if (mass[cell] == 0) {
          lag[cell] = spec.isolates() == Isolates.ZERO ? 0 : Double.NaN;
        } else if (spec.standardize()) {
          lag[cell] /= mass[cell];
        }
      }
    }
    markUndefined(spec, lag, n);
    return lag;
  }

  static void requireSize(SpatialLag spec, Weights raw, double[] values) {
    int n = raw.size();
    long expected = spec.form() == Form.MONADIC ? n : (long) n * n;
    if (values.length != expected) {
      throw new IllegalArgumentException(
          "form %s on %s units needs %s values, not %s"
              .formatted(spec.form(), n, expected, values.length));
    }
  }

  /** Whether a form holds the source or the target fixed. */
  public static boolean isSpecific(Form form) {
    return form == Form.SPECIFIC_SOURCE || form == Form.SPECIFIC_TARGET;
  }

  static Weights oriented(SpatialLag spec, Weights weights) {
    return switch (spec.link()) {
      case IK, JM, IK_PLUS_JM, IK_TIMES_JM -> weights;
      case KI, MJ, KI_PLUS_MJ, KI_TIMES_MJ -> WeightMatrices.transpose(weights);
    };
  }

  static boolean enters(SpatialLag spec, int source, int target) {
    return spec.form() == Form.MONADIC
        || (spec.pairing() == Pairing.SORTED ? source < target : source != target);
  }

  static double[] sums(SpatialLag spec, Weights weights, double[] y) {
    if (spec.form() == Form.MONADIC) {
      return weights.times(y);
    }
    DyadicLagSums sums =
        new DyadicLagSums(weights, spec.exclusion(), spec.form() == Form.UNDIRECTED_DYAD);
    return switch (spec.link()) {
      case IK, KI -> sums.bySource(y, isSpecific(spec.form()));
      case JM, MJ -> sums.byTarget(y, isSpecific(spec.form()));
      case IK_PLUS_JM, KI_PLUS_MJ ->
          Vectors.plus(sums.bySource(y, false), 1, sums.byTarget(y, false));
      case IK_TIMES_JM, KI_TIMES_MJ -> sums.byProduct(y);
    };
  }

  private static void markUndefined(SpatialLag spec, double[] lag, int n) {
    for (int cell = 0; cell < lag.length; cell++) {
      int source = cell / n;
      int target = cell % n;
      if (spec.form() == Form.UNDIRECTED_DYAD && source > target) {
        lag[cell] = lag[target * n + source];
      } else if (Double.isInfinite(lag[cell])
          || (spec.form() != Form.MONADIC && source == target)) {
        lag[cell] = Double.NaN;
      }
    }
  }
}
