package io.spillover.spatial;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A Gibbs sweep over the latent values that the response hides. With a the column of A for row i
 * and e = A·v − Xβ, vᵢ given the rest is normal with mean vᵢ − a′e/a′a and variance σ²/a′a, cut to
 * its side. Keeping e up to date makes the sweep one pass over the entries of A.
 *
 * <p>Most sweeps overrelax (Adler 1981): a value moves towards the far side of its mean, unless
 * that crosses the cut, which is a Metropolis step. One whose mean is past the cut is drawn afresh.
 */
final class LatentSweep {
  /** Mild, since ρ rests on products of neighbours' residuals, which decay only by its square. */
  private static final double CORRELATION = -0.55;

  private static final double FRESH = Math.sqrt(1 - CORRELATION * CORRELATION);

  private final int[] start;
  private final int[] reached;
  private final double[] weight;
  private final byte[] part;
  private final int[] hidden;
  private final double[] side;
  private final int longest;

  LatentSweep(FlowModel model, Observation rule) {
    double[] response = model.design().response();
    LagPattern columns =
        LagPattern.of(response.length, model.operators().stream().map(Weights::transpose).toList());
    start = columns.weights().start();
    reached = columns.weights().column();
    weight = columns.weights().value();
    part = columns.part();
    hidden =
        IntStream.range(0, response.length)
            .filter(i -> rule.link() == Link.PROBIT || rule.censored(response[i]))
            .toArray();
    side = Arrays.stream(hidden).mapToDouble(i -> rule.censored(response[i]) ? -1 : 1).toArray();
    longest = Arrays.stream(hidden).map(i -> start[i + 1] - start[i]).max().orElse(0);
  }

  /**
   * Changes {@code latent} and {@code residual} in place.
   *
   * @param relaxed whether to overrelax, and not draw all values afresh
   */
  void run(
      double[] latent, double[] residual, Parameters at, boolean relaxed, RandomGenerator random) {
    double sigma = at.sigma();
    double cut = at.rule().cut();
    double[] factors = Feedback.factors(at.rho());
    double[] column = new double[longest];
    for (int k = 0; k < hidden.length; k++) {
      int row = hidden[k];
      int first = start[row];
      int count = start[row + 1] - first;
      double along = 0;
      double squares = 0;
      for (int e = 0; e < count; e++) {
        double entry = factors[part[first + e]] * weight[first + e];
        column[e] = entry;
        along += entry * residual[reached[first + e]];
        squares += entry * entry;
      }
      double inverse = 1 / Math.sqrt(squares);
      double mean = latent[row] - along * inverse * inverse;
      double deviation = side[k] * sigma * inverse;
      double drawn;
      if (relaxed && side[k] * (mean - cut) > 0) {
        drawn =
            mean + CORRELATION * (latent[row] - mean) + FRESH * deviation * random.nextGaussian();
        if (side[k] * (drawn - cut) <= 0) {
          continue;
        }
      } else {
        drawn = cut + deviation * TruncatedNormal.excess((cut - mean) / deviation, random);
      }
      double change = drawn - latent[row];
      latent[row] = drawn;
      for (int e = 0; e < count; e++) {
        residual[reached[first + e]] += change * column[e];
      }
    }
  }
}
