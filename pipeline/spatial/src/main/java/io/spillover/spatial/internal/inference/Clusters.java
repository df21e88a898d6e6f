package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Sample.Errors;
import io.spillover.spatial.Slice;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Groups of a sample's stacked rows, matched by unit id across its slices.
 *
 * @param memberships one or two lists that give each row's group, or −1 for none
 */
record Clusters(int count, List<int[]> memberships) {
  private static final int NONE = -1;

  /**
   * The groups within which errors may be correlated; clustered by member, a dyad is in two groups.
   */
  static Clusters of(Sample sample, int rows) {
    Errors errors = sample.errors();
    if (errors == Errors.DEFAULT || errors == Errors.ROBUST) {
      return new Clusters(rows, List.of(IntStream.range(0, rows).toArray()));
    }
    requireShape(sample);
    if (errors == Errors.BY_DYAD) {
      return ofPairs(sample, true);
    }
    Map<String, Integer> numbers = new HashMap<>();
    int[] first = endpoints(sample, errors != Errors.BY_TARGET, numbers);
    if (errors != Errors.BY_MEMBER) {
      return new Clusters(numbers.size(), List.of(first));
    }
    int[] second = endpoints(sample, false, numbers);
    Arrays.setAll(second, i -> second[i] == first[i] ? NONE : second[i]);
    return new Clusters(numbers.size(), List.of(first, second));
  }

  /** By pair of units, in either direction, with or without a unit's dyad with itself. */
  static Clusters ofPairs(Sample sample, boolean withSelf) {
    Map<String, Integer> units = new HashMap<>();
    int[] source = endpoints(sample, true, units);
    int[] target = endpoints(sample, false, units);
    Map<Long, Integer> pairs = new HashMap<>();
    int[] pair = new int[source.length];
    for (int i = 0; i < pair.length; i++) {
      long key =
          (long) Math.min(source[i], target[i]) * units.size() + Math.max(source[i], target[i]);
      pair[i] = withSelf || source[i] != target[i] ? numbered(pairs, key) : NONE;
    }
    return new Clusters(pairs.size(), List.of(pair));
  }

  private static void requireShape(Sample sample) {
    boolean dyadic = sample.errors() != Errors.BY_UNIT;
    if (sample.slices().stream()
        .map(Slice::rows)
        .anyMatch(rows -> rows.size() > 0 && rows.dyadic() != dyadic)) {
      throw new EstimationException(
          dyadic
              ? "The standard errors are to be clustered by dyads or their members, but the rows"
                  + " are units. Cluster by unit."
              : "The standard errors are to be clustered by unit, but the rows are dyads. Cluster"
                  + " by member, source, target or dyad.");
    }
  }

  private static int[] endpoints(Sample sample, boolean source, Map<String, Integer> numbers) {
    IntStream.Builder endpoints = IntStream.builder();
    for (Slice slice : sample.slices()) {
      Rows rows = slice.rows();
      for (int i = 0; i < rows.size(); i++) {
        endpoints.add(
            numbered(numbers, rows.units().get(source ? rows.source(i) : rows.target(i))));
      }
    }
    return endpoints.build().toArray();
  }

  private static <K> int numbered(Map<K, Integer> numbers, K key) {
    return numbers.computeIfAbsent(key, unused -> numbers.size());
  }

  /** The sum of a column within each group. */
  double[] sums(double[] column) {
    double[] sums = new double[count];
    for (int[] groups : memberships) {
      for (int i = 0; i < column.length; i++) {
        if (groups[i] != NONE) {
          sums[groups[i]] += column[i];
        }
      }
    }
    return sums;
  }
}
