package io.spillover.spatial.internal.effects;

import io.spillover.spatial.internal.support.Interrupts;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The rank of the dummies of any number of fixed effects, by sparse elimination.
 *
 * <p>A row with only one level left becomes that level's pivot. When there is none, a level is set
 * aside. For two effects this walks the connected components, and the pivots are the whole rank.
 * With more, the other rows may still have some rank in the levels set aside. Random combinations
 * of the rows find it, in exact arithmetic modulo a prime p; the chance of a miss is about 1/p.
 */
public final class EffectsRank {
  private static final long PRIME = Integer.MAX_VALUE;

  private final int[][] levelsOf;
  private final Effects.ByLevel byLevel;
  private final int[] levelsLeft;
  private final boolean[] eliminated;
  private final IntStack withOneLeft;
  private final IntStack withTwoLeft;
  private final IntStack pivotRows;
  private final IntStack pivotLevels;
  private final IntStack setAside;

  private static final class IntStack {
    private final int[] values;
    private int size;

    IntStack(int capacity) {
      values = new int[capacity];
    }

    void push(int value) {
      values[size++] = value;
    }

    int pop() {
      return values[--size];
    }
  }

  private EffectsRank(Effects effects) {
    levelsOf = effects.parts().stream().map(Groups::ofRow).toArray(int[][]::new);
    byLevel = Effects.ByLevel.of(effects.parts());
    levelsLeft = IntStream.range(0, effects.rows()).map(row -> levelsOf.length).toArray();
    eliminated = new boolean[effects.levels()];
    withOneLeft = new IntStack(effects.rows());
    withTwoLeft = new IntStack(effects.rows());
    pivotRows = new IntStack(effects.levels());
    pivotLevels = new IntStack(effects.levels());
    setAside = new IntStack(effects.levels());
  }

  /** Of one set of dummies for each partition; 0 if there is none. */
  public static int of(List<Groups> partitions) {
    if (partitions.isEmpty()) {
      return 0;
    }
    EffectsRank rank = new EffectsRank(Effects.of(partitions));
    rank.findPivots();
    return rank.pivotRows.size + (partitions.size() > 2 ? rank.remainingRank() : 0);
  }

  private void findPivots() {
    int next = 0;
    while (next < levelsLeft.length) {
      int row =
          withOneLeft.size > 0
              ? withOneLeft.pop()
              : withTwoLeft.size > 0 ? withTwoLeft.pop() : next;
      if (levelsLeft[row] == 0) {
        next += row == next ? 1 : 0;
        continue;
      }
      int part = 0;
      while (eliminated[levelsOf[part][row]]) {
        part++;
      }
      int level = levelsOf[part][row];
      if (levelsLeft[row] == 1) {
        pivotRows.push(row);
        pivotLevels.push(level);
      } else {
        setAside.push(level);
      }
      eliminate(level);
    }
  }

  private void eliminate(int level) {
    eliminated[level] = true;
    for (int k = byLevel.start()[level]; k < byLevel.start()[level + 1]; k++) {
      int row = byLevel.rows()[k];
      int left = --levelsLeft[row];
      if (left == 1 || left == 2) {
        (left == 1 ? withOneLeft : withTwoLeft).push(row);
      }
    }
  }

  private int remainingRank() {
    SplittableRandom random = new SplittableRandom(0);
    List<long[]> echelon = new ArrayList<>();
    while (true) {
      Interrupts.check();
      long[] row = randomRemainder(random);
      for (long[] earlier : echelon) {
        int first = firstNonZero(earlier);
        long factor = PRIME - row[first];
        for (int j = first; j < row.length; j++) {
          row[j] = (row[j] + factor * earlier[j]) % PRIME;
        }
      }
      int first = firstNonZero(row);
      if (first == row.length) {
        return echelon.size();
      }
      long inverse =
          BigInteger.valueOf(row[first]).modInverse(BigInteger.valueOf(PRIME)).longValue();
      for (int j = first; j < row.length; j++) {
        row[j] = row[j] * inverse % PRIME;
      }
      echelon.add(row);
    }
  }

  private static int firstNonZero(long[] row) {
    int first = 0;
    while (first < row.length && row[first] == 0) {
      first++;
    }
    return first;
  }

  /** A random combination of all rows, less the multiples of the pivots that clear their levels. */
  private long[] randomRemainder(SplittableRandom random) {
    long[] sum = new long[eliminated.length];
    for (int row = 0; row < levelsLeft.length; row++) {
      addRow(sum, row, random.nextLong() >>> 33);
    }
    for (int k = pivotRows.size - 1; k >= 0; k--) {
      addRow(sum, pivotRows.values[k], PRIME - sum[pivotLevels.values[k]] % PRIME);
    }
    return IntStream.range(0, setAside.size)
        .mapToLong(k -> sum[setAside.values[k]] % PRIME)
        .toArray();
  }

  private void addRow(long[] sum, int row, long factor) {
    for (int[] level : levelsOf) {
      sum[level[row]] += factor;
    }
  }
}
