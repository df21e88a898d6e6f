package io.spillover.spatial.internal.sampler;

import java.util.random.RandomGenerator;

/**
 * Draws one latent value given the rest.
 *
 * @param overrelaxed whether to overrelax (Adler 1981): a value moves towards the far side of its
 *     mean, unless that crosses the cutoff, which is a Metropolis step. One whose mean is past the
 *     cutoff is drawn afresh either way.
 */
record LatentDraw(double sigma, double cutoff, boolean overrelaxed, RandomGenerator random) {
  /**
   * The overrelaxation is mild, since ρ rests on products of neighbours' residuals, which decay
   * only by its square.
   */
  private static final double CORRELATION = -0.55;

  private static final double NOISE_SCALE = Math.sqrt(1 - CORRELATION * CORRELATION);

  /** {@code along} is a′e and {@code squares} a′a; see {@link GibbsSweep}. */
  double next(double value, double side, double along, double squares) {
    double inverse = 1 / Math.sqrt(squares);
    double mean = value - along * inverse * inverse;
    double stdDev = side * sigma * inverse;
    if (overrelaxed && side * (mean - cutoff) > 0) {
      double drawn =
          mean + CORRELATION * (value - mean) + NOISE_SCALE * stdDev * random.nextGaussian();
      return side * (drawn - cutoff) <= 0 ? value : drawn;
    }
    return cutoff + stdDev * TruncatedNormal.excess((cutoff - mean) / stdDev, random);
  }
}
