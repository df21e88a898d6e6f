package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.RiskScores;
import io.spillover.spatial.internal.support.Messages;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Computes the {@link RiskScores}, and checks arguments that are probabilities. */
public final class ProbabilityScores {

  private ProbabilityScores() {}

  public static double brier(double[] probabilities, double[] outcomes) {
    return completePairs(probabilities, outcomes)
        .mapToDouble(i -> Math.pow(probabilities[i] - (outcomes[i] > 0 ? 1 : 0), 2))
        .average()
        .orElse(Double.NaN);
  }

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
          "Each probability needs one outcome, but there are %s and %s."
              .formatted(probabilities.length, outcomes.length));
    }
    for (double probability : probabilities) {
      check("A forecast probability", probability);
    }
    return IntStream.range(0, outcomes.length)
        .filter(i -> !Double.isNaN(probabilities[i]) && !Double.isNaN(outcomes[i]));
  }

  /** Throws if the value is outside [0, 1]; NaN passes. */
  static void check(String name, double value) {
    if (value < 0 || value > 1) {
      throw new IllegalArgumentException(
          name + " is " + Messages.number(value) + ", but must lie between 0 and 1.");
    }
  }
}
