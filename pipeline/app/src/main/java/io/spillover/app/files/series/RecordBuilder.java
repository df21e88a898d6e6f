package io.spillover.app.files.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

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
import java.util.ArrayList;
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
  private final Admission admission;
  private final @Nullable Recoder recoder;
  private final long now;
  private long latestTime = TableCatalog.NO_WATERMARK;

  RecordBuilder(Study study, Series series, Rows rows, @Nullable Recoder recoder, long now) {
    this.series = series;
    this.rows = rows;
    this.recoder = recoder;
    this.now = now;
    admission = new Admission(study);
    Integer to = study.to();
    reader =
        new RowReader(
            series, rows, now, to == null ? Long.MIN_VALUE : study.frequency().end(to) - 1);
  }

  RowReader reader() {
    return reader;
  }

  /** The latest time that a row has named, also one that {@code where} leaves out. */
  long latestTime() {
    return latestTime;
  }

  /** All of a row's records or none. A sum's row without an id is given its content as one. */
  List<InputRecord> of(Rows.Row row) throws Rejection {
    reader.checkWidth(row.cells());
    if (!reader.isWanted(row.cells())) {
      skip(row);
      return List.of();
    }
    InputRecord own = reader.read(row);
    InputRecord back = reader.readReverse(row);
    check(row, own);
    String content = series.isIdentifiedByContent() ? content(row.cells(), own) : null;
    List<InputRecord> records = new ArrayList<>(2);
    addEachPeriod(row, content == null ? own : own.withId(content), records);
    if (back != null) {
      check(row, back);
      // A unit's flow to itself has one direction.
      if (!Objects.equals(back.source(), back.target()) || back.deleted()) {
        addEachPeriod(
            row, content == null ? back : back.withId(content + RowReader.REVERSE), records);
      }
    }
    return records;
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

  private void addEachPeriod(Rows.Row row, InputRecord record, List<InputRecord> records)
      throws Rejection {
    Long start = record.time();
    if (start == null || series.columns().layout().spells() == null) {
      add(row, record, records);
      return;
    }
    for (long time : reader.times().spell(row, start)) {
      InputRecord part = record.withTime(time);
      String label = series.frequency().label(series.frequency().periodOf(time));
      add(row, record.id() == null ? part : part.withId(record.id() + "@" + label), records);
    }
  }

  private void add(Rows.Row row, InputRecord record, List<InputRecord> records) throws Rejection {
    if (recoder == null || (record.deleted() && record.id() != null)) {
      records.add(record);
    } else {
      String source = recoded(recoder, row, record, record.source());
      String target = record.dyadic() ? recoded(recoder, row, record, record.target()) : null;
      if (source != null && (target != null || !record.dyadic())) {
        InputRecord recoded = record.withCell(source, target);
        check(row, recoded);
        records.add(recoded);
      }
    }
    latestTime =
        Math.max(latestTime, Objects.requireNonNullElse(record.time(), TableCatalog.NO_WATERMARK));
  }

  /** Null if the record is to be dropped. */
  private @Nullable String recoded(
      Recoder table, Rows.Row row, InputRecord record, @Nullable String unit) throws Rejection {
    String old = Ids.normalize(requireNonNull(unit));
    String id = table.recode(old, record.time(), series.frequency());
    if (id != null) {
      return id;
    }
    return switch (table.policy()) {
      case KEEP -> old;
      case DROP -> null;
      case REJECT -> throw reader.unitRejection(row.cells(), old, table.problem(old));
    };
  }
}
