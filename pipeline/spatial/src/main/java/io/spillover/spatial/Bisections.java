package io.spillover.spatial;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Several ways to split rows in two, each with most of the links' squared weight running across.
 */
final class Bisections {
  private static final int COUNT = 8;
  private static final int PASSES = 4;

  private Bisections() {}

  /** Both halves of every split, as places in {@code rows}. Together they hold every row. */
  static List<int[]> halves(SparseMatrix links, int[] rows) {
    RandomGenerator random = new SplittableRandom(0);
    List<int[]> halves = new ArrayList<>();
    for (int split = 0; split < COUNT; split++) {
      int[] side = new int[links.size()];
      for (int row : rows) {
        side[row] = random.nextBoolean() ? 1 : -1;
      }
      for (int pass = 0; pass < PASSES; pass++) {
        Interrupts.check();
        for (int row : rows) {
          double pull = pull(links, side, row);
          side[row] = pull == 0 ? side[row] : pull > 0 ? -1 : 1;
        }
      }
      halves.add(IntStream.range(0, rows.length).filter(k -> side[rows[k]] > 0).toArray());
      halves.add(IntStream.range(0, rows.length).filter(k -> side[rows[k]] < 0).toArray());
    }
    return halves;
  }

  /** Above 0 if the row's links lie mostly on the positive side. */
  private static double pull(SparseMatrix links, int[] side, int row) {
    double pull = 0;
    for (int e = links.start()[row]; e < links.start()[row + 1]; e++) {
      int other = links.column()[e];
      pull += other == row ? 0 : side[other] * links.value()[e] * links.value()[e];
    }
    return pull;
  }
}
