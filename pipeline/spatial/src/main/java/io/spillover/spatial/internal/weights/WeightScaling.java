package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Normalization;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The arithmetic of each {@link Normalization}. */
public final class WeightScaling {

  private WeightScaling() {}

  /** Rescales by a power of two, which is exact, so that sums and products stay in range. */
  public static Weights nearOne(Weights raw) {
    double largest = Vectors.maxAbs(WeightMatrices.matrix(raw).value());
    return divided(raw, Math.scalb(1.0, Math.getExponent(largest)));
  }

  public static Weights byRow(Weights raw) {
    double[] shares = new double[raw.links()];
    for (int i = 0; i < raw.size(); i++) {

      Interrupts.check();
      int from = raw.rowStart(i);
      int to = raw.rowStart(i + 1);
      double largest = IntStream.range(from, to).mapToDouble(raw::weight).max().orElse(1);
      double sum = 0;
      for (int link = from; link < to; link++) {
        shares[link] = Math.scalb(raw.weight(link), -Math.getExponent(largest));
        sum += shares[link];
      }
      for (int link = from; link < to; link++) {
        shares[link] /= sum;
      }
    }
    return WeightMatrices.withValues(raw, shares);
  }

  public static Weights byMinMax(Weights raw) {
    Weights weights = nearOne(raw);
    double[] ones = Vectors.filled(weights.size(), 1);
    double byRows = Vectors.maxAbs(weights.times(ones));
    double byColumns = Vectors.maxAbs(WeightMatrices.transpose(weights).times(ones));
    return divided(weights, Math.min(byRows, byColumns));
  }

  public static Weights byPerronRoot(Weights raw) {
    Weights weights = nearOne(raw);
    double root = PerronRoot.of(weights);
    if (root == 0) {
      throw new IllegalArgumentException(
          "no chain of links leads back to its start, so every eigenvalue of the weights is 0 and"
              + " spectral normalisation is undefined; normalize by row or minmax instead");
    }
    return divided(weights, root);
  }

  private static Weights divided(Weights weights, double divisor) {
    double[] values = WeightMatrices.matrix(weights).value();
    return WeightMatrices.withValues(
        weights, Arrays.stream(values).map(w -> w / divisor).toArray());
  }
}
