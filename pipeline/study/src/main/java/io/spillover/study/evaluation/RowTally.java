package io.spillover.study.evaluation;

import io.spillover.study.Ids;
import java.util.Collections;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Counts rows of a sample that have something in common, and keeps their names for a message. */
public final class RowTally {
  private static final int MOST_NAMES = 10_000;

  private final SortedSet<String> names = new TreeSet<>(Ids.ORDER);
  private long rows;

  /** {@code name} is that of the row, or of the unit that is to blame. */
  void add(Supplier<String> name) {
    rows++;
    if (names.size() < MOST_NAMES) {
      names.add(name.get());
    }
  }

  public long rows() {
    return rows;
  }

  public SortedSet<String> names() {
    return Collections.unmodifiableSortedSet(names);
  }

  /** Whether it has no row. */
  public boolean isEmpty() {
    return rows == 0;
  }
}
