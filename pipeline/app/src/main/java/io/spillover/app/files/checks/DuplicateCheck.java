package io.spillover.app.files.checks;

import io.spillover.app.console.Terminal;
import io.spillover.study.Cell;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.InputRecord;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
   * Compares two records of one identity. A withdrawal has no entry.
   *
   * @throws UserError if one file gives a cell two values at one time
   */
  public void compare(
      InputRecord earlier,
      @Nullable CellEntry earlierEntry,
      InputRecord later,
      @Nullable CellEntry laterEntry) {
    if (earlierEntry == null
        || laterEntry == null
        || !Objects.equals(earlier.version(), later.version())
        || (!series.isIdentifiedByContent() && earlierEntry.equals(laterEntry))) {
      return;
    }
    if (origins.of(earlier).equals(origins.of(later))) {
      throw conflict(earlier, later, laterEntry.cell());
    }
    if (count++ == 0) {
      example = origins.place(later) + " and " + origins.place(earlier);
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

  private UserError conflict(InputRecord first, InputRecord second, Cell cell) {
    return new UserError(
        "%s: series '%s' gets %s for %s here and %s on %s; %spick rows with 'where', or use kind: sum if they add up"
            .formatted(
                origins.place(second),
                series.name(),
                Objects.toString(second.value(), "no value"),
                cell,
                Objects.toString(first.value(), "no value"),
                origins.placeAfter(Objects.requireNonNull(first.row()), Objects.requireNonNull(second.row())),
                series.columns().layout().wide()
                    ? "if the file has several indicators, "
                    : series.columns().time() == null
                        ? "name the column that tells them apart as 'time', "
                        : "remove one, "));
  }
}
