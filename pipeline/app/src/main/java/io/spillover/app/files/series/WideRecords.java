package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.Digest;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.TableCatalog;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;

/** Makes a record of each value in the rows of a wide file. */
final class WideRecords {
  private final Series series;
  private final WideRows rows;
  private final RowReader reader;
  private final List<Period> past = new ArrayList<>();

  /** Projections, unless the study ends before them. No record may be dated so far ahead. */
  private final List<Period> future = new ArrayList<>();

  private final SortedSet<String> futureWithValues = new TreeSet<>();
  private long values;
  private long futureValues;

  private record Period(PeriodColumns.Column column, long time, String label) {}

  WideRecords(Study study, Series series, WideRows rows, RowReader reader, long now) {
    this.series = series;
    this.rows = rows;
    this.reader = reader;
    Integer to = study.to();
    for (PeriodColumns.Column column : rows.periods().used()) {
      long time = reader.times().timeInPeriod(column.time(), column.time().first());
      Period period = new Period(column, time, column.label());
      if (time <= now + study.maxFuture().toMillis()) {
        past.add(period);
      } else if (to == null || time < study.frequency().end(to)) {
        future.add(period);
      }
    }
  }

  long latestTime() {
    return past.stream().mapToLong(Period::time).max().orElse(TableCatalog.NO_WATERMARK);
  }

  /**
   * A cell without a value gives a record only where it would otherwise be taken for 0.
   *
   * @param digest of the cells of a record's row, for a sum without ids
   */
  List<InputRecord> of(Rows.Row row, BiFunction<List<String>, InputRecord, String> digest)
      throws Rejection {
    List<InputRecord> records = new ArrayList<>();
    String name = null;
    for (Period period : past) {
      String cell = row.cells().get(period.column().index());
      boolean missing = series.isMissing(cell);
      if (missing && !series.absentIsZero()) {
        continue;
      }
      values += missing ? 0 : 1;
      InputRecord record = reader.read(row, period.column()).withTime(period.time());
      if (series.isIdentifiedByContent()) {
        name = name == null ? digest.apply(otherCells(row), record) : name;
        record = record.withId(Digest.of(name, period.label(), cell).substring(0, 20));
      } else if (record.id() != null) {
        record = record.withId(record.id() + "@" + period.label());
      }
      records.add(record);
    }
    for (Period period : future) {
      if (!series.isMissing(row.cells().get(period.column().index()))) {
        futureValues++;
        futureWithValues.add(period.label());
      }
    }
    return records;
  }

  void warn(Terminal terminal) {
    rows.periods().warnOfUnreadHeaders(terminal);
    if (futureValues > 0) {
      terminal.warn(
          ("series '%s' leaves out %s of %s, which are in the future: %s; raise 'max_future' to"
                  + " use them, or end the study before them with 'to'")
              .formatted(
                  series.name(),
                  Words.part(futureValues, futureValues + values, "value"),
                  rows.name(),
                  Words.few(futureWithValues, label -> label)));
    }
  }

  /** Without the periods, so that a release with one more leaves the other records' ids alone. */
  private List<String> otherCells(Rows.Row row) {
    List<String> cells = new ArrayList<>(row.cells());
    List<PeriodColumns.Column> periods = rows.periods().all();
    for (int k = periods.size() - 1; k >= 0; k--) {
      cells.remove(periods.get(k).index());
    }
    return cells;
  }
}
