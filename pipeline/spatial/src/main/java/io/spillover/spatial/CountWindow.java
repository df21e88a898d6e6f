package io.spillover.spatial;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The checked window of a count series, and the past forecasting problems it holds. */
final class CountWindow {
  /** A row as it stood at an earlier origin, and the count that followed. */
  record Example(RowSummary row, double count, double weight) {}

  /** Beyond it, doubles soon cannot tell neighbouring counts apart. */
  private static final double LARGEST_COUNT = 1e15;

  /** An outcome below it counts as 0, since the likelihood divides by it. */
  private static final double NEGLIGIBLE_COUNT = 1e-12;

  private static final double BUSY_LEVEL = 100;

  /** The most examples kept of each kind; see {@link #kind}. */
  private static final int[] QUOTAS = {1000, 1000, 6000, 12_000};

  /** Its multiples spread evenly over (0, 1) and fall in step with no period of the data. */
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  private final double[][] history;
  private final double @Nullable [][] neighbours;
  private final int rows;

  CountWindow(double[][] history, double @Nullable [][] neighbours) {
    if (history.length == 0) {
      throw new IllegalArgumentException("A forecast needs at least one period of history.");
    }
    this.history = history;
    this.neighbours = neighbours;
    rows = history[0].length;
    check("history", history);
    if (neighbours != null) {
      check("neighbours' history", neighbours);
    }
  }

  private void check(String name, double[][] table) {
    if (table.length != history.length) {
      throw new IllegalArgumentException(
          "The "
              + name
              + " has "
              + Wording.count(table.length, "period")
              + ", but needs "
              + history.length
              + ".");
    }
    for (double[] period : table) {
      if (period.length != rows) {
        throw new IllegalArgumentException(
            "A period of the "
                + name
                + " has "
                + Wording.count(period.length, "row")
                + ", but needs "
                + rows
                + ".");
      }
      for (double count : period) {
        if (count < 0 || count > LARGEST_COUNT) {
          throw new IllegalArgumentException(
              "The "
                  + name
                  + " holds "
                  + Wording.number(count)
                  + ", but counts must lie between 0 and 1e15.");
        }
      }
    }
  }

  int rows() {
    return rows;
  }

  /** The row at the origin; null if it was never observed. */
  @Nullable RowSummary summary(int row) {
    RowMemory memory = new RowMemory();
    for (int t = 0; t < history.length; t++) {
      remember(memory, t, row);
    }
    return memory.isEmpty() ? null : memory.summary();
  }

  private void remember(RowMemory memory, int t, int row) {
    if (!Double.isNaN(history[t][row])) {
      double around = neighbours == null ? 0 : neighbours[t][row];
      memory.add(history[t][row], Double.isNaN(around) ? 0 : around);
    }
  }

  /** A kind with more examples than its quota is thinned evenly, and weighted up to match. */
  List<Example> examples(int horizon) {
    long[] totals = new long[QUOTAS.length];
    visit(horizon, (memory, count) -> totals[kind(memory, count)]++);
    long[] seen = new long[QUOTAS.length];
    List<Example> examples = new ArrayList<>();
    visit(
        horizon,
        (memory, count) -> {
          int kind = kind(memory, count);
          double share = Math.min(1, (double) QUOTAS[kind] / totals[kind]);
          double position = ++seen[kind] * GOLDEN_RATIO;
          if (position - Math.floor(position) < share) {
            RowSummary row = memory.summary();
            examples.add(new Example(row, count, relevance(row, horizon) / share));
          }
        });
    return examples;
  }

  /**
   * Busy rows weigh more, as they do in the CRPS. Rows seen for under a third of the window weigh
   * less, being unlike those at the origin. Examples overlap by their horizon, so they share one
   * weight. None of this looks at the outcome, so the weighted likelihood stays a proper score.
   */
  private double relevance(RowSummary row, int horizon) {
    double maturity = Math.min(1, 3.0 * row.observed() / (history.length - horizon));
    return Math.pow(1 + Math.min(row.level(), BUSY_LEVEL), 0.25) * maturity * maturity / horizon;
  }

  /** By whether the row had ever had a count, and whether one followed. */
  private static int kind(RowMemory memory, double count) {
    return (memory.isSilent() ? 0 : 2) + (count > 0 ? 1 : 0);
  }

  private interface Visitor {
    void accept(RowMemory memory, double count);
  }

  private void visit(int horizon, Visitor visitor) {
    for (int row = 0; row < rows; row++) {
      Interrupts.check();
      RowMemory memory = new RowMemory();
      for (int t = 0; t + horizon < history.length; t++) {
        remember(memory, t, row);
        double count = history[t + horizon][row];
        if (!memory.isEmpty() && !Double.isNaN(count)) {
          visitor.accept(memory, count < NEGLIGIBLE_COUNT ? 0 : count);
        }
      }
    }
  }
}
