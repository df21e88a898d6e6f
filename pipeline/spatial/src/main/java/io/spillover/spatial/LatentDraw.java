package io.spillover.spatial;

import java.util.random.RandomGenerator;

/**
 * Draws one latent value given the rest.
 *
 * @param relaxed whether to overrelax (Adler 1981): a value moves towards the far side of its mean,
 *     unless that crosses the cut, which is a Metropolis step. One whose mean is past the cut is
 *     drawn afresh either way.
 */
record LatentDraw(double sigma, double cut, boolean relaxed, RandomGenerator random) {
  /** Mild, since ρ rests on products of neighbours' residuals, which decay only by its square. */
  private static final double CORRELATION = -0.55;

  private static final double FRESH = Math.sqrt(1 - CORRELATION * CORRELATION);

  /** {@code along} is a′e and {@code squares} a′a; see {@link LatentSweep}. */
  double next(double value, double side, double along, double squares) {
    double inverse = 1 / Math.sqrt(squares);
    double mean = value - along * inverse * inverse;
    double deviation = side * sigma * inverse;
    if (relaxed && side * (mean - cut) > 0) {
      double drawn =
          mean + CORRELATION * (value - mean) + FRESH * deviation * random.nextGaussian();
      return side * (drawn - cut) <= 0 ? value : drawn;
    }
    return cut + deviation * TruncatedNormal.excess((cut - mean) / deviation, random);
  }
}
