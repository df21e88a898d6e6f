package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Posterior;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Thins, reorders and summarises the draws of a {@link Posterior}. */
public final class PosteriorDraws {
  /** Draws × rows held at once by a scenario: 128 MiB. */
  private static final int MAX_CELLS = 1 << 24;

  private static final int MIN_FOR_ROWS = 100;

  private static final int MAX_FOR_ROWS = 1000;

  private PosteriorDraws() {}

  /**
   * The thinned draws for work that passes over so many rows: impacts, predictions and scenarios.
   */
  public static List<double[]> forRows(Posterior posterior, int rows) {
    return thinned(
        posterior.draws(), Math.max(MIN_FOR_ROWS, Math.min(MAX_FOR_ROWS, MAX_CELLS / rows)));
  }

  /** One term's values, by chain. */
  public static double[][] byChain(Posterior posterior, int term) {
    return posterior.chains().stream()
        .map(chain -> chain.stream().mapToDouble(draw -> draw[term]).toArray())
        .toArray(double[][]::new);
  }

  /** The same draws with their terms in another order. */
  public static Posterior ordered(Posterior posterior, List<String> order) {
    if (order.equals(posterior.terms())) {
      return posterior;
    }
    int[] positions = order.stream().mapToInt(posterior.terms()::indexOf).toArray();
    return new Posterior(
        order,
        posterior.chains().stream()
            .map(chain -> chain.stream().map(draw -> Vectors.select(draw, positions)).toList())
            .toList());
  }

  /** At most so many draws, evenly spaced. */
  public static List<double[]> thinned(List<double[]> draws, int most) {
    int count = Math.min(most, draws.size());
    return IntStream.range(0, count)
        .mapToObj(k -> draws.get((int) ((k + 0.5) * draws.size() / count)))
        .toList();
  }

  /** The mean, standard deviation and equal-tailed interval of some draws. There is no p-value. */
  public static Estimate summary(double[] values, double level) {

    Interrupts.check();
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return new Estimate(
        SampleStatistics.mean(values),
        SampleStatistics.stdDev(values),
        SampleStatistics.quantile(sorted, (1 - level) / 2),
        SampleStatistics.quantile(sorted, (1 + level) / 2),
        Double.NaN);
  }
}
