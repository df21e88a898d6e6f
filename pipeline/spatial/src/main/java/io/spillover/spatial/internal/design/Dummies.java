package io.spillover.spatial.internal.design;

import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The dummy variables for a sample's period and unit fixed effects, in order of first appearance.
 * The first level of each kind is the reference, except that without an intercept the first kind
 * keeps all levels. A dyad has the dummies of both its members.
 */
final class Dummies {
  /** Dummies are stored and factored as dense columns, so their number and cells are limited. */
  private static final int MAX_DUMMIES = 1000;

  private static final long MAX_CELLS = 10_000_000;

  private Dummies() {}

  /** The stacked columns by name, for the levels of the kept rows, whose positions ascend. */
  static Map<String, double[]> of(Sample sample, int rows, int[] kept) {
    Map<String, List<Integer>> members = new LinkedHashMap<>();
    boolean hasIntercept = sample.terms().stream().anyMatch(term -> term.factors().isEmpty());
    for (Sample.Dummy kind : Sample.Dummy.values()) {
      if (sample.dummies().contains(kind)) {
        levels(sample, kind, kept).entrySet().stream()
            .skip(hasIntercept ? 1 : 0)
            .forEach(level -> members.put(level.getKey(), level.getValue()));
        hasIntercept = true;
      }
    }
    long most = Math.min(MAX_DUMMIES, MAX_CELLS / Math.max(1, rows));
    if (members.size() > most) {
      throw new EstimationException(
          "The model would have %s fixed effects, and with %s the limit is %s. Absorb them with fixed_effects in place of dummies, or shorten the window."
              .formatted(members.size(), Messages.count(rows, "row"), most));
    }
    Map<String, double[]> columns = new LinkedHashMap<>();
    members.forEach(
        (name, ones) -> {
          double[] column = new double[rows];
          ones.forEach(row -> column[row]++);
          columns.put(name, column);
        });
    return columns;
  }

  private static Map<String, List<Integer>> levels(Sample sample, Sample.Dummy kind, int[] kept) {
    Map<String, List<Integer>> levels = new LinkedHashMap<>();
    int stacked = 0;
    for (Slice slice : sample.slices()) {
      for (int row = 0; row < slice.rows().size(); row++, stacked++) {
        if (Arrays.binarySearch(kept, stacked) >= 0) {
          for (String name : names(slice, row, kind)) {
            levels.computeIfAbsent(name, unused -> new ArrayList<>()).add(stacked);
          }
        }
      }
    }
    return levels;
  }

  private static List<String> names(Slice slice, int row, Sample.Dummy kind) {
    if (kind == Sample.Dummy.PERIOD) {
      return List.of("period[" + slice.period() + "]");
    }
    Rows rows = slice.rows();
    String source = "unit[" + rows.units().get(rows.source(row)) + "]";
    return rows.dyadic()
        ? List.of(source, "unit[" + rows.units().get(rows.target(row)) + "]")
        : List.of(source);
  }
}
