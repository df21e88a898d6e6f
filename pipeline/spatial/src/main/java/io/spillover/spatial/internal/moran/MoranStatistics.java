package io.spillover.spatial.internal.moran;

import io.spillover.spatial.Moran;
import io.spillover.spatial.Moran.Score;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;

/** Computes {@link Moran}'s I, with its moments under randomisation. */
public final class MoranStatistics {
  public static final Score UNDEFINED = new Score(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** A difference of two terms that is this small beside them is rounding, and stands for 0. */
  private static final double ROUNDING = 1e-12;

  private MoranStatistics() {}

  public static Moran of(double[] values, Weights weights) {
    int n = weights.size();
    if (values.length != n || !Double.isFinite(Vectors.maxAbs(values))) {
      throw new IllegalArgumentException(
          "Moran's I needs one finite value for each of the "
              + n
              + " units; leave units without one out of the weights");
    }
    String reason = whyUndefined(values, weights);
    if (!reason.isEmpty()) {
      return new Moran(UNDEFINED, Collections.nCopies(n, UNDEFINED), reason);
    }
    double[] z = standardised(values);
    double[] lagged = weights.times(z);
    Score global = global(z, weights);
    return new Moran(
        global,
        IntStream.range(0, n).mapToObj(i -> local(weights, i, z[i], lagged[i])).toList(),
        global.stdDev() > 0
            ? ""
            : "Moran's I is the same however the values are arranged, so it has no p-value");
  }

  /** With the p-value of the normal approximation. */
  public static Score score(double statistic, double expected, double variance) {
    double stdDev = Math.sqrt(variance);
    double pValue =
        stdDev > 0 ? 2 * StandardNormal.cdf(-Math.abs(statistic - expected) / stdDev) : Double.NaN;
    // Adding 0 turns −0 into 0.
    return new Score(statistic + 0.0, expected + 0.0, stdDev, pValue);
  }

  /** The global statistic alone; all NaN where {@link #of} would give a reason. */
  public static Score globalOf(double[] values, Weights weights) {
    return whyUndefined(values, weights).isEmpty()
        ? global(standardised(values), weights)
        : UNDEFINED;
  }

  private static String whyUndefined(double[] values, Weights weights) {
    if (values.length < 4) {
      return "Moran's I needs at least 4 units with values, and there are " + values.length;
    }
    if (weights.links() == 0) {
      return "Moran's I is undefined: the weights link no two units that have values";
    }
    double noise = 4 * Math.ulp(values[0]);
    return Arrays.stream(values).allMatch(value -> Math.abs(value - values[0]) <= noise)
        ? "Moran's I is undefined: every unit has the same value"
        : "";
  }

  /** Mean 0 and m₂ = 1. The second centring removes the rounding of a large mean. */
  private static double[] standardised(double[] values) {
    double[] z = Vectors.scaled(Math.scalb(1.0, -Math.getExponent(Vectors.maxAbs(values))), values);
    double[] centred = SampleStatistics.centred(SampleStatistics.centred(z));
    return Vectors.scaled(Math.sqrt(z.length) / Vectors.norm(centred), centred);
  }

  /** Cliff and Ord's moments, with S₁ = ½Σ(w_ij + w_ji)² and S₂ = Σ(row sum + column sum)². */
  private static Score global(double[] z, Weights weights) {
    double n = z.length;
    SparseMatrix symmetrised = WeightMatrices.matrix(weights).plusTranspose();
    double[] sums = symmetrised.rowSums();
    double s0 = Arrays.stream(sums).sum() / 2;
    // Both are relative to S₀².
    double s1 = Arrays.stream(symmetrised.value()).map(w -> w / s0 * (w / s0)).sum() / 2;
    double s2 = Arrays.stream(sums).map(w -> w / s0 * (w / s0)).sum();
    double kurtosis = Arrays.stream(z).map(v -> v * v * v * v).sum() / n;
    double divisor = (n - 1) * (n - 2) * (n - 3);
    double expected = -1 / (n - 1);
    double variance =
        difference(
            (n * ((n * n - 3 * n + 3) * s1 + 3) + kurtosis * 2 * n * s2) / divisor,
            (n * n * s2 + kurtosis * ((n * n - n) * s1 + 6)) / divisor + expected * expected);
    return score(Vectors.dot(z, weights.times(z)) / s0, expected, variance);
  }

  /** The neighbours' values are a sample, without replacement, of the other n − 1. */
  private static Score local(Weights weights, int unit, double z, double lagged) {
    double n = weights.size();
    double sum = 0;
    double squares = 0;
    for (int link = weights.rowStart(unit); link < weights.rowStart(unit + 1); link++) {
      sum += weights.weight(link);
      squares += weights.weight(link) * weights.weight(link);
    }
    double varianceFactor =
        difference(squares, sum * sum / (n - 1)) * difference(1, z * z / (n - 1));
    return score(z * lagged, -z * z * sum / (n - 1), z * z * n / (n - 2) * varianceFactor);
  }

  /** A variance as a difference of two positive terms. */
  public static double difference(double larger, double smaller) {
    return larger - smaller > ROUNDING * larger ? larger - smaller : 0;
  }
}
