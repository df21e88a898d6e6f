package io.spillover.spatial.internal.effects;

import io.spillover.spatial.internal.linalg.Vectors;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows that say something about the slopes of a model with fixed effects. The others are fitted
 * exactly, whatever the slopes are. Dropping one can leave another alone, so they are dropped until
 * nothing changes.
 */
public final class KeptRows {
  private final int total;
  private int[] rows;
  private int singletons;
  private int inZeroGroups;
  private int separated;

  private KeptRows(int total) {
    this.total = total;
    rows = IntStream.range(0, total).toArray();
  }

  /** Without the rows that are alone in a group. */
  public static KeptRows withoutSingletons(Effects effects) {
    KeptRows kept = new KeptRows(effects.rows());
    kept.dropByGroup(effects, Vectors.filled(effects.rows(), 1));
    return kept;
  }

  /** Also without the groups whose counts are all 0, and the zeros that are separated. */
  public static KeptRows ofCounts(Effects effects, List<double[]> columns, double[] counts) {
    KeptRows kept = new KeptRows(effects.rows());
    BitSet found;
    do {
      kept.dropByGroup(effects, counts);
      found =
          SeparatedZeros.of(
              effects.select(kept.rows),
              columns.stream().map(kept::select).toList(),
              kept.select(counts));
      kept.separated += found.cardinality();
      kept.drop(found);
    } while (!found.isEmpty());
    return kept;
  }

  private void dropByGroup(Effects effects, double[] counts) {
    int[][] levelsOf = effects.parts().stream().map(Groups::ofRow).toArray(int[][]::new);
    BitSet found = new BitSet();
    do {
      int[] size = new int[effects.levels()];
      boolean[] positive = new boolean[effects.levels()];
      for (int[] level : levelsOf) {
        for (int row : rows) {
          size[level[row]]++;
          positive[level[row]] |= counts[row] > 0;
        }
      }
      found.clear();
      for (int i = 0; i < rows.length; i++) {
        boolean alone = false;
        boolean allZero = false;
        for (int[] level : levelsOf) {
          alone |= size[level[rows[i]]] == 1;
          allZero |= !positive[level[rows[i]]];
        }
        if (alone || allZero) {
          found.set(i);
          inZeroGroups += allZero ? 1 : 0;
          singletons += allZero ? 0 : 1;
        }
      }
      drop(found);
    } while (!found.isEmpty());
  }

  private void drop(BitSet positions) {
    int[] left = new int[rows.length - positions.cardinality()];
    for (int i = 0, next = 0; i < rows.length; i++) {
      if (!positions.get(i)) {
        left[next++] = rows[i];
      }
    }
    rows = left;
  }

  /** Their positions among all rows, ascending. */
  public int[] rows() {
    return rows;
  }

  public double[] select(double[] column) {
    return Vectors.select(column, rows);
  }

  public int dropped() {
    return total - rows.length;
  }

  public int singletons() {
    return singletons;
  }

  public int inZeroGroups() {
    return inZeroGroups;
  }

  public int separated() {
    return separated;
  }
}
