package io.spillover.spatial.internal.effects;

import io.spillover.spatial.Grouping;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A partition of a sample's stacked rows.
 *
 * @param count one more than the greatest number that a group may have
 * @param ofRow the number of each row's group
 */
public record Groups(int count, int[] ofRow) {
  /** Up to this many combinations are numbered through an array, whatever the number of rows. */
  private static final int SMALL_TABLE = 1 << 20;

  /** The groups of all the sample's rows. Some numbers may be unused. */
  public static Groups of(Sample sample, Grouping grouping) {
    List<Groups> parts = new ArrayList<>();
    for (Grouping.Key key : grouping.keys()) {
      requireShape(sample, key);
      parts.add(
          switch (key) {
            case UNIT, SOURCE -> members(sample, true);
            case TARGET -> members(sample, false);
            case PAIR -> pairs(members(sample, true), members(sample, false));
            case PERIOD -> periods(sample);
          });
    }
    grouping.categories().forEach(name -> parts.add(levels(sample, name)));
    return parts.stream().reduce(Groups::and).orElseThrow();
  }

  private static void requireShape(Sample sample, Grouping.Key key) {
    boolean dyadic = key != Grouping.Key.UNIT;
    if (key != Grouping.Key.PERIOD
        && filled(sample).stream().anyMatch(slice -> slice.rows().dyadic() != dyadic)) {
      throw new EstimationException(
          dyadic
              ? "The rows are units, so they cannot be grouped by dyads or their members. Use unit."
              : "The rows are dyads, so they cannot be grouped by unit. Use source, target or"
                  + " dyad, or for clusters member.");
    }
  }

  /** By source or by target. A unit has the same number in both roles. */
  public static Groups members(Sample sample, boolean source) {
    Map<String, Integer> numbers = new HashMap<>();
    int[] ofRow = new int[size(sample)];
    int stacked = 0;
    for (Slice slice : filled(sample)) {
      Rows rows = slice.rows();
      int[] ofUnit = rows.units().stream().mapToInt(unit -> number(numbers, unit)).toArray();
      for (int row = 0; row < rows.size(); row++) {
        ofRow[stacked++] = ofUnit[source ? rows.source(row) : rows.target(row)];
      }
    }
    return new Groups(numbers.size(), ofRow);
  }

  private static Groups pairs(Groups source, Groups target) {
    int[] first = new int[source.ofRow.length];
    int[] second = new int[first.length];
    for (int i = 0; i < first.length; i++) {
      first[i] = Math.min(source.ofRow[i], target.ofRow[i]);
      second[i] = Math.max(source.ofRow[i], target.ofRow[i]);
    }
    return new Groups(source.count, first).and(new Groups(source.count, second));
  }

  private static Groups periods(Sample sample) {
    int[] ofRow = new int[size(sample)];
    int from = 0;
    Map<String, Integer> numbers = new HashMap<>();
    for (Slice slice : filled(sample)) {
      Arrays.fill(ofRow, from, from + slice.rows().size(), number(numbers, slice.period()));
      from += slice.rows().size();
    }
    return new Groups(numbers.size(), ofRow);
  }

  private static Groups levels(Sample sample, String category) {
    Regressor regressor = new Regressor(category, Regressor.Role.OWN);
    Map<Double, Integer> numbers = new HashMap<>();
    int[] ofRow = new int[size(sample)];
    int stacked = 0;
    for (Slice slice : filled(sample)) {
      for (double value : slice.values(regressor)) {
        ofRow[stacked++] = number(numbers, value + 0.0);
      }
    }
    return new Groups(numbers.size(), ofRow);
  }

  /** The intersections of these groups and others, numbered in order of first appearance. */
  public Groups and(Groups other) {
    int[] both = new int[ofRow.length];
    if ((long) count * other.count > Math.max(SMALL_TABLE, 4L * both.length)) {
      Map<Long, Integer> numbers = new HashMap<>();
      Arrays.setAll(both, i -> number(numbers, (long) ofRow[i] * other.count + other.ofRow[i]));
      return new Groups(numbers.size(), both);
    }
    int[] oneMore = new int[count * other.count];
    int found = 0;
    for (int i = 0; i < both.length; i++) {
      int cell = ofRow[i] * other.count + other.ofRow[i];
      if (oneMore[cell] == 0) {
        oneMore[cell] = ++found;
      }
      both[i] = oneMore[cell] - 1;
    }
    return new Groups(found, both);
  }

  /** The groups of some rows, under the same numbers. */
  public Groups select(int[] rows) {
    int[] selected = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      selected[i] = ofRow[rows[i]];
    }
    return new Groups(count, selected);
  }

  /** The same groups, numbered in order of first appearance and so without unused numbers. */
  public Groups renumbered() {
    return and(new Groups(1, new int[ofRow.length]));
  }

  /** Whether each of these groups lies within one of the others. */
  public boolean isNestedIn(Groups other) {
    return and(other).count == renumbered().count;
  }

  /** The sum of a column within each group. */
  public double[] sums(double[] column) {
    double[] sums = new double[count];
    for (int i = 0; i < column.length; i++) {
      sums[ofRow[i]] += column[i];
    }
    return sums;
  }

  private static <K> int number(Map<K, Integer> numbers, K key) {
    return numbers.computeIfAbsent(key, unused -> numbers.size());
  }

  private static List<Slice> filled(Sample sample) {
    return sample.slices().stream().filter(slice -> slice.rows().size() > 0).toList();
  }

  private static int size(Sample sample) {
    return sample.slices().stream().mapToInt(slice -> slice.rows().size()).sum();
  }
}
