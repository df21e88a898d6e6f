package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.study.Cell;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.table.Admission;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.InputRecord;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Looks for rows without ids that stand for the same record, which is seldom meant. */
final class DuplicateCheck {
  private final SeriesFile file;
  private final Series series;
  private long count;
  private String example = "";

  private DuplicateCheck(SeriesFile file) {
    this.file = file;
    series = file.series();
  }

  /**
   * Warns of rows that several files hold.
   *
   * @throws UserError if one file gives a cell two values at one time
   */
  static void check(SeriesFile file, Terminal terminal) {
    Series series = file.series();
    if (series.columns().id() != null || (series.isIdentifiedByContent() && file.files() == 1)) {
      return;
    }
    DuplicateCheck duplicates = new DuplicateCheck(file);
    for (int period : file.periods()) {
      Map<String, InputRecord> latest = new HashMap<>();
      file.forEach(period, record -> duplicates.add(record, latest));
    }
    if (duplicates.count > 0) {
      terminal.warn(
          (series.isIdentifiedByContent()
                  ? "series '%s' has %s equal to one of an earlier file (%s); each such pair counts"
                      + " once, so name an 'id' if they are different events"
                  : "series '%s' has %s with another value than an earlier file gives (%s); the"
                      + " later file counts")
              .formatted(series.name(), Words.count(duplicates.count, "row"), duplicates.example));
    }
  }

  private void add(InputRecord record, Map<String, InputRecord> latest) {
    Admission.Admitted admitted = file.admit(record, 0);
    CellEntry entry = admitted.version().entry();
    InputRecord other =
        entry == null ? null : latest.put(admitted.identity() + "\n" + record.version(), record);
    if (entry == null
        || other == null
        || (!series.isIdentifiedByContent()
            && entry.equals(file.admit(other, 0).version().entry()))) {
      return;
    }
    if (file.origin(other).equals(file.origin(record))) {
      throw conflict(other, record, entry.cell());
    }
    if (count++ == 0) {
      example = place(record) + " and " + place(other);
    }
  }

  private String place(InputRecord record) {
    return file.origin(record).name() + ":" + file.origin(record).lineOf(record);
  }

  private UserError conflict(InputRecord first, InputRecord second, Cell cell) {
    return new UserError(
        "%s: series '%s' gets %s for %s here and %s on line %d; %s, pick rows with 'where', or use kind: sum if they add up"
            .formatted(
                place(second),
                series.name(),
                Objects.toString(second.value(), "no value"),
                cell,
                Objects.toString(first.value(), "no value"),
                file.origin(first).lineOf(first),
                series.columns().time() == null
                    ? "name the column that tells them apart as 'time'"
                    : "remove one"));
  }
}
