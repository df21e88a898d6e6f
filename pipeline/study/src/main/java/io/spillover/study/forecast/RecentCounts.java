package io.spillover.study.forecast;

import io.spillover.spatial.Rows;
import io.spillover.study.PeriodRange;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Each row's counts in the periods up to an origin, for baselines and for comparisons. */
public final class RecentCounts {
  /** How many periods are recent. */
  public static final int PERIODS = 12;

  private final double[][] counts;

  public RecentCounts(Evaluator evaluator, Quantity outcome, int origin, Rows rows) {
    counts = evaluator.history(outcome, new PeriodRange(origin - PERIODS + 1, origin), rows);
  }

  /** What it reads, counted from the origin. */
  public static Dependencies dependencies(Quantity outcome) {
    return outcome.dependencies().past(0, PERIODS - 1);
  }

  /** Those that are not missing, oldest first. */
  public double[] known(int row) {
    double[] known = new double[PERIODS];
    int size = 0;
    for (double[] period : counts) {
      if (!Double.isNaN(period[row])) {
        known[size++] = period[row];
      }
    }
    return Arrays.copyOf(known, size);
  }

  /** NaN if all are missing. */
  public double highest(int row) {
    return DoubleStream.of(known(row)).max().orElse(Double.NaN);
  }
}
