package io.spillover.study.evaluation;

import io.spillover.spatial.Rows;
import io.spillover.study.Shape;
import io.spillover.study.table.Table;
import io.spillover.study.table.UnitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Lists of pairs of units, by source and then by target. */
final class Dyads {
  /** 25 million dyads: 200 MB a column. */
  static final int MAX_UNITS = 5000;

  private Dyads() {}

  /** Every ordered pair, or if not {@code directed}, every pair once with the earlier id first. */
  static Rows all(List<String> units, boolean directed, boolean withSelf) {
    int n = checkedSize(units);
    int[] source = new int[n * (n - 1) / (directed ? 1 : 2) + (withSelf ? n : 0)];
    int[] target = new int[source.length];
    int row = 0;
    for (int i = 0; i < n; i++) {
      for (int j = directed ? 0 : i; j < n; j++) {
        if (i != j || withSelf) {
          source[row] = i;
          target[row++] = j;
        }
      }
    }
    return Rows.ofDyads(units, source, target);
  }

  /**
   * The pairs of existing units for which any table has a cell; for an undirected one, both ways.
   */
  static Rows named(UnitSet unitSet, Map<Table, Shape> tables) {
    LongStream.Builder pairs = LongStream.builder();
    tables.forEach(
        (table, shape) -> {
          Rows cells = table.rows();
          int[] position = unitSet.positionsOf(cells.units());
          for (int row = 0; row < cells.size(); row++) {
            long i = position[cells.source(row)];
            long j = position[cells.target(row)];
            if (i >= 0 && j >= 0 && i != j) {
              pairs.add(i << 32 | j);
              if (shape == Shape.UNDIRECTED) {
                pairs.add(j << 32 | i);
              }
            }
          }
        });
    long[] sorted = pairs.build().sorted().toArray();
    int[] distinct =
        IntStream.range(0, sorted.length)
            .filter(k -> k == 0 || sorted[k] != sorted[k - 1])
            .toArray();
    return Rows.ofDyads(
        unitSet.units(),
        IntStream.of(distinct).map(k -> (int) (sorted[k] >>> 32)).toArray(),
        IntStream.of(distinct).map(k -> (int) sorted[k]).toArray());
  }

  /** The same dyads over just some of their units, which ascend and include all that they name. */
  static Rows over(int[] units, Rows dyads) {
    int[] position = new int[dyads.units().size()];
    IntStream.range(0, units.length).forEach(place -> position[units[place]] = place);
    return Rows.ofDyads(
        IntStream.of(units).mapToObj(dyads.units()::get).toList(),
        IntStream.range(0, dyads.size()).map(row -> position[dyads.source(row)]).toArray(),
        IntStream.range(0, dyads.size()).map(row -> position[dyads.target(row)]).toArray());
  }

  private static int checkedSize(List<String> units) {
    if (units.size() > MAX_UNITS) {
      throw new DataProblem(
          "It needs a value for every pair of "
              + units.size()
              + " units, and the limit is "
              + MAX_UNITS
              + " units; list fewer under 'units', or use weights that are 0 where no record is.");
    }
    return units.size();
  }
}
