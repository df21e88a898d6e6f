package io.spillover.app.files.checks;

import io.spillover.app.console.Terminal;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.RecordVersion;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;

/** Tells the rows that correct another with their id from those that only happen to share it. */
public final class ReplacementCheck {
  private static final int EXAMPLES = 2;

  private final Series series;
  private final Origins origins;
  private final Findings collisions = new Findings();
  private final Findings missedCorrections = new Findings();

  private record Example(String id, long row, String text) {}

  /** A count, and the examples that come first in the files. */
  private static final class Findings {
    private final NavigableSet<Example> first =
        new TreeSet<>(Comparator.comparingLong(Example::row).thenComparing(Example::id));
    private long count;

    void add(IdVersion record, Function<IdVersion, String> describe) {
      count++;
      if (first.size() < EXAMPLES || record.row() < first.last().row()) {
        first.add(new Example(record.id(), record.row(), describe.apply(record)));
      }
      if (first.size() > EXAMPLES) {
        first.pollLast();
      }
    }

    String examples() {
      return Words.few(first, one -> Words.quote(one.id()) + " (" + one.text() + ")")
          + (count > first.size() ? ", …" : "");
    }
  }

  public ReplacementCheck(Series series, Origins origins) {
    this.series = series;
    this.origins = origins;
  }

  /** Compares a record with the latest of its id, which may be itself. */
  public void compare(IdVersion record, IdVersion latest) {
    CellEntry lost = record.version().entry();
    CellEntry kept = latest.version().entry();
    if (lost == null
        || kept == null
        || hasHigherVersion(latest.version(), record.version())
        || (lost.cell().equals(kept.cell()) && day(lost) == day(kept))) {
      return;
    }
    collisions.add(
        record,
        one ->
            "%s at %s, by %s at %s"
                .formatted(
                    describe(lost),
                    origins.place(one.row()),
                    describe(kept),
                    origins.placeAfter(latest.row(), one.row())));
  }

  /** Whether a later file's row without a version, which is left out, was a record's correction. */
  public boolean compare(LeftOutRow row, IdVersion current) {
    RecordVersion held = current.version();
    if (held.entry() == null
        || held.versioned()
        || origins.of(row.row()).offset() <= origins.of(current.row()).offset()) {
      return false;
    }
    missedCorrections.add(
        current,
        one ->
            origins.place(one.row()) + ", and later " + origins.placeAfter(row.row(), one.row()));
    return true;
  }

  /** The shares are of all records, and of the current ones. */
  public void warn(long records, long current, Terminal terminal) {
    if (collisions.count > 0) {
      terminal.warn(
          ("series '%s' loses %s, each replaced by a row with the same id but another %s: %s; if"
                  + " they are different records, add the columns that tell them apart to 'id', or"
                  + " remove that key; if they are corrections, give them a higher 'version'")
              .formatted(
                  series.name(),
                  Words.part(collisions.count, records, "row"),
                  (series.shape().dyadic() ? "dyad" : "unit") + " or date",
                  collisions.examples()));
    }
    if (missedCorrections.count > 0) {
      terminal.warn(
          ("series '%s' keeps %s whose correction in a later file is left out by 'where' or a"
                  + " recoding: %s; remove the earlier rows, or name a 'version'")
              .formatted(
                  series.name(),
                  Words.part(missedCorrections.count, current, "record"),
                  missedCorrections.examples()));
    }
  }

  private static boolean hasHigherVersion(RecordVersion latest, RecordVersion other) {
    return latest.versioned() && (!other.versioned() || latest.rank() > other.rank());
  }

  private static int day(CellEntry entry) {
    return Frequency.DAY.periodOf(entry.time());
  }

  private static String describe(CellEntry entry) {
    return Words.shorten(entry.cell().toString())
        + (entry.time() == Long.MIN_VALUE ? "" : " " + Frequency.DAY.label(day(entry)));
  }
}
