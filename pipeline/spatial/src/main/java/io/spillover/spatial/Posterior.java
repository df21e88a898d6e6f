package io.spillover.spatial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sampler's kept draws.
 *
 * @param terms in the order of the fit's coefficients
 * @param chains each chain's draws in the order made, with one value for each term
 */
public record Posterior(List<String> terms, List<List<double[]>> chains) {
  /** Draws × rows held at once by a scenario: 128 MiB. */
  private static final int MAX_CELLS = 1 << 24;

  private static final int MIN_FOR_ROWS = 100;
  private static final int MAX_FOR_ROWS = 1000;

  public Posterior {
    terms = List.copyOf(terms);
    chains = chains.stream().map(List::copyOf).toList();
  }

  /** All draws, one chain after another. */
  public List<double[]> draws() {
    return chains.stream().flatMap(List::stream).toList();
  }

  /** The draws behind whatever needs a pass over so many rows: effects, predictions, scenarios. */
  List<double[]> drawsFor(int rows) {
    return thinned(draws(), Math.max(MIN_FOR_ROWS, Math.min(MAX_FOR_ROWS, MAX_CELLS / rows)));
  }

  /** One term's values, by chain. */
  double[][] values(int term) {
    return chains.stream()
        .map(chain -> chain.stream().mapToDouble(draw -> draw[term]).toArray())
        .toArray(double[][]::new);
  }

  /** The same draws with their terms in another order. */
  Posterior ordered(List<String> order) {
    if (order.equals(terms)) {
      return this;
    }
    int[] places = order.stream().mapToInt(terms::indexOf).toArray();
    return new Posterior(
        order,
        chains.stream()
            .map(chain -> chain.stream().map(draw -> picked(draw, places)).toList())
            .toList());
  }

  static double[] picked(double[] draw, int[] places) {
    return Arrays.stream(places).mapToDouble(place -> draw[place]).toArray();
  }

  /** Up to so many, evenly spaced. */
  static List<double[]> thinned(List<double[]> draws, int most) {
    int count = Math.min(most, draws.size());
    return IntStream.range(0, count)
        .mapToObj(k -> draws.get((int) ((k + 0.5) * draws.size() / count)))
        .toList();
  }

  /** The mean, deviation and equal-tailed interval of some draws. There is no p-value. */
  static Estimate summary(double[] values, double level) {

    Interrupts.check();
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return new Estimate(
        Summaries.mean(values),
        Summaries.deviation(values),
        Summaries.quantile(sorted, (1 - level) / 2),
        Summaries.quantile(sorted, (1 + level) / 2),
        Double.NaN);
  }
}
