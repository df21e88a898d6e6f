package io.spillover.app.files.checks;

import io.spillover.app.console.Terminal;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.RecordVersion;

/** Looks at rows without ids that stand for the same record, which is seldom meant. */
public final class DuplicateCheck {
  private final Series series;
  private final Origins origins;
  private long count;
  private String example = "";

  public DuplicateCheck(Series series, Origins origins) {
    this.series = series;
    this.origins = origins;
  }

  /**
   * Compares two records of one identity.
   *
   * @throws UserError if one file gives a cell two values at one time
   */
  public void compare(IdVersion earlier, IdVersion later) {
    CellEntry first = earlier.version().entry();
    CellEntry second = later.version().entry();
    if (first == null
        || second == null
        || !haveOneVersion(earlier.version(), later.version())
        || (!series.isIdentifiedByContent() && first.equals(second))) {
      return;
    }
    if (origins.of(earlier.row()).equals(origins.of(later.row()))) {
      throw conflict(earlier.row(), first, later.row(), second);
    }
    if (count++ == 0) {
      example = origins.place(later.row()) + " and " + origins.place(earlier.row());
    }
  }

  /** Warns of rows that several files hold. */
  public void warn(Terminal terminal) {
    if (count > 0) {
      terminal.warn(
          (series.isIdentifiedByContent()
                  ? "series '%s' has %s equal to one of an earlier file (%s); each such pair counts"
                      + " once, so name an 'id' if they are different events"
                  : "series '%s' has %s with another value than an earlier file gives (%s); the"
                      + " later file counts")
              .formatted(series.name(), Words.count(count, "row"), example));
    }
  }

  private UserError conflict(long firstRow, CellEntry first, long secondRow, CellEntry second) {
    return new UserError(
        "%s: series '%s' gets %s for %s here and %s on %s; %spick rows with 'where', or use kind: sum if they add up"
            .formatted(
                origins.place(secondRow),
                series.name(),
                value(second),
                second.cell(),
                value(first),
                origins.placeAfter(firstRow, secondRow),
                series.columns().layout().wide()
                    ? "if the file has several indicators, "
                    : series.columns().time() == null
                        ? "name the column that tells them apart as 'time', "
                        : "remove one, "));
  }

  private static boolean haveOneVersion(RecordVersion a, RecordVersion b) {
    return a.versioned() == b.versioned() && a.rank() == b.rank();
  }

  private static String value(CellEntry entry) {
    if (!entry.label().isEmpty()) {
      return Words.quote(entry.label());
    }
    return Double.isNaN(entry.value()) ? "no value" : Double.toString(entry.value());
  }
}
