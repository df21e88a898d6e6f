package io.spillover.spatial.internal.weights;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.ejml.data.Complex_F64;

/**
 * The negative side of the range of ρ for weights that may have complex eigenvalues ω. I − ρW is
 * singular at each 1/ω, and the range ends at the first real one.
 *
 * <p>That end is found by stepping down the real axis, each time by a part of the distance to the
 * nearest 1/ω in the complex plane, so that none is stepped over.
 *
 * @param discs free of any 1/ω; they overlap, and reach down to the end
 */
record LowerRange(double end, List<Disc> discs) {
  /** Without a negative real eigenvalue, the range ends at this multiple of its inner bound. */
  private static final double MAX_EXTENSION = 1000;

  private static final int MAX_STEPS = 200;
  private static final double STEP = 2.0 / 3;

  /** Rounding splits a double eigenvalue by about the square root of the machine's precision. */
  private static final double REAL = 1e-6;

  private static final double TOLERANCE = 1e-8;

  record Disc(double centre, double radius) {}

  /**
   * Steps down from inside the inner bound.
   *
   * @param dominant the eigenvalue of (I − ρW)⁻¹W with the largest modulus, which is the reciprocal
   *     of the offset from ρ to the nearest 1/ω; empty where I − ρW cannot be solved accurately,
   *     which also ends the range
   */
  static LowerRange of(double innerBound, DoubleFunction<Optional<Complex_F64>> dominant) {
    List<Disc> discs = new ArrayList<>();
    double farthest = MAX_EXTENSION * innerBound;
    double reached = innerBound;
    double rho = 0.9 * innerBound;
    double candidate = Double.NaN;
    for (int step = 0; step < MAX_STEPS && reached > farthest; step++) {
      Complex_F64 value = dominant.apply(rho).orElse(null);
      if (value == null) {
        break;
      }
      Complex_F64 offset = new Complex_F64(1, 0).divide(value);
      double previous = candidate;
      candidate =
          offset.real < 0 && Math.abs(offset.imaginary) <= REAL * -rho
              ? rho + offset.real
              : Double.NaN;
      // An iterative eigenvalue is trusted once two shifts agree on it.
      if (Math.abs(candidate - previous) <= TOLERANCE * -rho) {
        double end = Math.min(candidate, innerBound);
        discs.add(new Disc(rho, rho - end));
        return new LowerRange(end, discs);
      }
      discs.add(new Disc(rho, offset.getMagnitude()));
      reached = Math.min(reached, rho);
      rho = Math.max(farthest, rho - STEP * offset.getMagnitude());
    }
    return new LowerRange(reached, discs);
  }

  /** A distance from ρ within which no 1/ω lies; negative outside the discs. */
  double distanceToSingularity(double rho) {
    return discs.stream()
        .mapToDouble(disc -> disc.radius - Math.abs(rho - disc.centre))
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }
}
