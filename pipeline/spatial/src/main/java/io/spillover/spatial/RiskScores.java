package io.spillover.spatial;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Scores of probability forecasts. An outcome above 0 is an event, and a pair with a NaN is left
 * out. Arrays of unequal length, or a probability outside [0, 1], are an {@link
 * IllegalArgumentException}.
 */
public final class RiskScores {
  private RiskScores() {}

  /** The mean squared distance between probability and event (1 or 0); NaN without pairs. */
  public static double brier(double[] probabilities, double[] outcomes) {
    return completePairs(probabilities, outcomes)
        .mapToDouble(i -> Math.pow(probabilities[i] - (outcomes[i] > 0 ? 1 : 0), 2))
        .average()
        .orElse(Double.NaN);
  }

  /**
   * The mean, over events, of the share of events among the rows with at least that event's
   * probability. Tied rows thus count together, in any order. NaN without events.
   */
  public static double averagePrecision(double[] probabilities, double[] outcomes) {
    int[] pairs = completePairs(probabilities, outcomes).toArray();
    double[] all = Arrays.stream(pairs).mapToDouble(i -> probabilities[i]).sorted().toArray();
    double[] events =
        Arrays.stream(pairs)
            .filter(i -> outcomes[i] > 0)
            .mapToDouble(i -> probabilities[i])
            .sorted()
            .toArray();
    double sum = 0;
    int rowsBelow = 0;
    int eventsBelow = 0;
    for (double probability : events) {
      while (all[rowsBelow] < probability) {
        rowsBelow++;
      }
      while (events[eventsBelow] < probability) {
        eventsBelow++;
      }
      sum += (double) (events.length - eventsBelow) / (all.length - rowsBelow);
    }
    return sum / events.length;
  }

  private static IntStream completePairs(double[] probabilities, double[] outcomes) {
    if (probabilities.length != outcomes.length) {
      throw new IllegalArgumentException(
          "Each probability needs one outcome, but there are "
              + probabilities.length
              + " and "
              + outcomes.length
              + ".");
    }
    for (double probability : probabilities) {
      Probabilities.check("A forecast probability", probability);
    }
    return IntStream.range(0, outcomes.length)
        .filter(i -> !Double.isNaN(probabilities[i]) && !Double.isNaN(outcomes[i]));
  }
}
