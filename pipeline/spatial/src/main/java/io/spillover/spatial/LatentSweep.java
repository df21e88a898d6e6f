package io.spillover.spatial;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A Gibbs sweep over the latent values that the response hides. With a the column of A for row i
 * and e = A·v − Xβ, vᵢ given the rest is normal with mean vᵢ − a′e/a′a and variance σ²/a′a, cut to
 * its side. Keeping e up to date makes the sweep one pass over the entries of A.
 *
 * <p>Most sweeps overrelax (Adler 1981): a value moves to the far side of its mean, unless that
 * crosses the cut; one whose mean is past the cut is drawn afresh. But ρ rests on the products of
 * neighbours' residuals, which keep their signs if both move. So the move is mild; or, where events
 * are rare and ρ creeps, it is a near reflection of just one half of a {@link Bisections
 * bisection}.
 */
final class LatentSweep {
  private static final double MILD = -0.55;
  private static final double REFLECTION = -0.95;

  /** An outcome is rare if under this share of the rows have it. */
  private static final double RARE = 0.03;

  private final int[] start;
  private final int[] reached;
  private final double[] weight;
  private final byte[] part;
  private final int[] hidden;
  private final double[] side;
  private final int longest;
  private final int[] everywhere;
  private final List<int[]> selections;
  private final double correlation;

  LatentSweep(FlowModel model, Observation rule, boolean byHalves) {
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
    everywhere = IntStream.range(0, hidden.length).toArray();
    selections = byHalves ? Bisections.halves(columns.weights(), hidden) : List.of(everywhere);
    correlation = byHalves ? REFLECTION : MILD;
  }

  static LatentSweep of(FlowModel model, Observation rule) {
    double mean = model.design().meanResponse();
    return new LatentSweep(
        model, rule, rule.link() == Link.PROBIT && Math.min(mean, 1 - mean) < RARE);
  }

  /**
   * Changes {@code latent} and {@code residual} in place.
   *
   * @param relaxed whether to overrelax, and not draw all values afresh
   */
  void run(
      double[] latent, double[] residual, Parameters at, boolean relaxed, RandomGenerator random) {
    int[] places = relaxed ? selections.get(random.nextInt(selections.size())) : everywhere;
    double fresh = Math.sqrt(1 - correlation * correlation);
    double sigma = at.sigma();
    double cut = at.rule().cut();
    double[] factors = Feedback.factors(at.rho());
    double[] column = new double[longest];
    for (int k : places) {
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
            mean + correlation * (latent[row] - mean) + fresh * deviation * random.nextGaussian();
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
