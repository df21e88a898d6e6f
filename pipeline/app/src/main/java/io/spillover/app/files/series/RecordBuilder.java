package io.spillover.app.files.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.filter.RowFilter;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.Digest;
import io.spillover.study.Ids;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Admission;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.TableCatalog;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the checked records of one file's rows: both directions, each period of a spell, recoded.
 */
final class RecordBuilder {
  private final Series series;
  private final Rows rows;
  private final RowReader reader;
  private final RowFilter.Bound filter;
  private final RowPoints.Bound points;
  private final @Nullable WideRecords wide;
  private final Admission admission;
  private final @Nullable Recoder recoder;
  private final long now;
  private long latestTime = TableCatalog.NO_WATERMARK;

  RecordBuilder(
      Study study,
      Series series,
      Rows rows,
      RowFilter.Bound filter,
      @Nullable RowPoints points,
      @Nullable Recoder recoder,
      long now) {
    this.filter = filter;
    this.points = points == null ? (cells, record, outcome) -> record : points.bind(rows);
    this.series = series;
    this.rows = rows;
    this.recoder = recoder;
    this.now = now;
    admission = new Admission(study);
    Integer to = study.to();
    reader =
        new RowReader(
            series, rows, now, to == null ? Long.MIN_VALUE : study.frequency().end(to) - 1);
    wide =
        rows instanceof WideRows table ? new WideRecords(study, series, table, reader, now) : null;
    if (recoder != null) {
      recoder.startFile(reader::scanUnits);
    }
  }

  RowReader reader() {
    return reader;
  }

  /** The latest time that a row has named, also one that {@code where} leaves out. */
  long latestTime() {
    return wide == null ? latestTime : wide.latestTime();
  }

  /** Warns of what was assumed about the rows that were read. */
  void warnOfAssumptions(Terminal terminal) {
    reader.warnOfAssumptions(terminal);
    if (wide != null) {
      wide.warn(terminal);
    }
  }

  /** All of a row's records or none. A sum's row without an id is given its content as one. */
  RowOutcome of(Rows.Row row) throws Rejection {
    reader.checkWidth(row.cells());
    RowOutcome outcome = new RowOutcome();
    if (!filter.isWanted(row.cells())) {
      skip(row);
      outcome.filtered = true;
    } else if (wide != null) {
      for (InputRecord record : wide.of(row, this::content)) {
        InputRecord placed = points.place(row.cells(), record, outcome);
        if (placed != null) {
          check(row, placed);
          add(row, placed, outcome);
        }
      }
    } else {
      addBothDirections(row, outcome);
    }
    return outcome;
  }

  private void addBothDirections(Rows.Row row, RowOutcome outcome) throws Rejection {
    InputRecord own = points.place(row.cells(), reader.read(row), outcome);
    if (own == null) {
      skip(row);
      return;
    }
    InputRecord back = reader.readReverse(row);
    check(row, own);
    String content = series.isIdentifiedByContent() ? content(row.cells(), own) : null;
    addEachPeriod(row, content == null ? own : own.withId(content), outcome);
    if (back != null) {
      check(row, back);
      // A unit's flow to itself has one direction.
      if (!Objects.equals(back.source(), back.target()) || back.deleted()) {
        addEachPeriod(
            row, content == null ? back : back.withId(content + RowReader.REVERSE), outcome);
      }
    }
  }

  /**
   * A digest of a row's cells. No key of the study enters it, so it outlives an edit of the study.
   * Beside ASCII units, text in a code page enters as it reads in UTF-8, as in the ids that input
   * topics already hold. Other units would run together that way.
   */
  private String content(List<String> cells, InputRecord record) {
    boolean ascii = (record.source() + record.target()).chars().allMatch(c -> c < 0x80);
    Charset codePage = ascii ? rows.codePage() : null;
    return Digest.of(
            IntStream.range(0, cells.size())
                .filter(column -> !cells.get(column).isEmpty())
                .mapToObj(
                    column ->
                        column
                            + ":"
                            + Ids.normalize(
                                codePage == null
                                    ? cells.get(column)
                                    : new String(cells.get(column).getBytes(codePage), UTF_8)))
                .toList())
        .substring(0, 20);
  }

  private void skip(Rows.Row row) {
    try {
      for (Long time : Arrays.asList(reader.times().time(row), reader.times().end(row))) {
        if (time != null) {
          admission.checkTime(time, now);
          latestTime = Math.max(latestTime, time);
        }
      }
    } catch (Rejection e) {
      // The row does not belong to this series, so its errors are not reported.
    }
  }

  private void check(Rows.Row row, InputRecord record) throws Rejection {
    try {
      admission.admit(record, now, now, () -> "");
      if (record.time() != null) {
        admission.checkTime(record.time(), now);
      }
    } catch (Rejection fault) {
      throw reader.locate(row.cells(), fault);
    }
  }

  private void addEachPeriod(Rows.Row row, InputRecord record, RowOutcome outcome)
      throws Rejection {
    Long start = record.time();
    if (start == null || series.columns().layout().spells() == null) {
      add(row, record, outcome);
      return;
    }
    for (long time : reader.times().spell(row, start)) {
      InputRecord part = record.withTime(time);
      String label = series.frequency().label(series.frequency().periodOf(time));
      add(row, record.id() == null ? part : part.withId(record.id() + "@" + label), outcome);
    }
  }

  private void add(Rows.Row row, InputRecord record, RowOutcome outcome) throws Rejection {
    if (recoder == null || (record.deleted() && record.id() != null)) {
      outcome.records.add(record);
    } else {
      String source = recoded(recoder, row, record, record.source(), outcome);
      String target =
          record.dyadic() ? recoded(recoder, row, record, record.target(), outcome) : null;
      if (source != null && (target != null || !record.dyadic())) {
        InputRecord recoded = record.withCell(source, target);
        check(row, recoded);
        outcome.records.add(recoded);
      } else {
        outcome.unmatched++;
      }
    }
    latestTime =
        Math.max(latestTime, Objects.requireNonNullElse(record.time(), TableCatalog.NO_WATERMARK));
  }

  /** Null if the record is to be dropped. */
  private @Nullable String recoded(
      Recoder table, Rows.Row row, InputRecord record, @Nullable String unit, RowOutcome outcome)
      throws Rejection {
    String old = Ids.normalize(requireNonNull(unit));
    String id = table.recode(old, record.time(), series.frequency());
    if (id != null) {
      return id;
    }
    outcome.unmatchedIds.add(old);
    return switch (table.policy()) {
      case KEEP -> old;
      case DROP -> null;
      case REJECT -> {
        table.noteUnmatched(List.of(old));
        throw reader.unitRejection(row.cells(), old, table.problem(old));
      }
    };
  }
}
