package io.spillover.app.files.series;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.checks.LeftOutRow;
import io.spillover.app.files.filter.RowFilter;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.series.PointColumns;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads single messages, given as their fields, with the code that reads a file's rows. For one
 * thread at a time.
 */
public final class MessageRows {
  /** The pipeline judges what lies in the future, by when each message came. */
  private static final long FAR_FUTURE = Frequency.LATEST;

  private static final int CONTENT_ID_LENGTH = 20;

  private final Series series;
  private final List<String> header;
  private final RecordBuilder builder;

  /**
   * What a row gives.
   *
   * @param filtered whether {@code where} left it out
   * @param outside whether it is in no place, or a recoding dropped it
   */
  public record Read(
      List<InputRecord> records, @Nullable Long time, boolean filtered, boolean outside) {}

  private record FieldNames(String name, List<String> header) implements Rows {
    @Override
    public Dialect dialect() {
      return Dialect.TYPED;
    }

    @Override
    public @Nullable Row next() {
      return null;
    }

    @Override
    public void close() {}
  }

  public MessageRows(Study study, Series series, String topic, Terminal terminal) {
    this.series = series;
    PointColumns points = series.columns().layout().points();
    header =
        Stream.concat(
                series.columnNames().stream(),
                points == null ? Stream.empty() : Stream.of(points.latitude(), points.longitude()))
            .distinct()
            .toList();
    Rows rows = new FieldNames(topic, header);
    Recoding recoding = series.columns().layout().recoding();
    builder =
        new RecordBuilder(
            study,
            series,
            rows,
            new RowFilter(series).bind(rows),
            RowPoints.of(study, series),
            recoding == null ? null : new Recoder(recoding, terminal),
            FAR_FUTURE);
  }

  /** The fields that the series reads, in the order in which {@link #read} takes their cells. */
  public List<String> fields() {
    return header;
  }

  /**
   * Reads a message's cells.
   *
   * @param origin tells this message from every other; it identifies a sum's record that has no id
   * @param replaces whether the message replaces the last of its id although it has no version
   */
  public Read read(List<String> cells, long offset, String origin, boolean replaces)
      throws Rejection {
    Rows.Row row = new Rows.Row(offset, cells);
    RowOutcome outcome;
    try {
      outcome = builder.of(row);
    } catch (UserError e) {
      // A date that could be read in two ways stops a file, whose other rows might have told.
      throw new Rejection(Rejection.Code.UNREADABLE, String.valueOf(e.getMessage()));
    }
    boolean outside = outcome.unmatched + outcome.unplaced > 0;
    List<InputRecord> records = outcome.records;
    if (series.isIdentifiedByContent()) {
      records =
          records.stream()
              .map(
                  record ->
                      record.withId(
                          origin + requireNonNull(record.id()).substring(CONTENT_ID_LENGTH)))
              .toList();
    } else if (series.columns().id() != null
        && (outcome.filtered || (outside && (records.isEmpty() || outcome.unplaced > 0)))) {
      records = leftOut(cells, offset, replaces || outside);
    }
    return new Read(records, time(row), outcome.filtered, outside);
  }

  /** Withdraws the record that the cells identify, and that of its other direction. */
  public List<InputRecord> withdrawals(List<String> cells, long offset) throws Rejection {
    LeftOutRow row = builder.reader().readLeftOut(cells, offset);
    if (row == null || row.id().isEmpty()) {
      throw new Rejection(
          Rejection.Code.BAD_ID,
          "the message withdraws a record and does not say which; give it a key, and the series"
              + " 'id: $key'");
    }
    return builder.reader().withdrawals(row.id(), row.version(), offset);
  }

  /** A correction that takes an event out of the series replaces only lower versions. */
  private List<InputRecord> leftOut(List<String> cells, long offset, boolean replaces) {
    LeftOutRow row = builder.reader().readLeftOut(cells, offset);
    if (row == null || row.id().isEmpty() || row.id().length() > Ids.MAX_LENGTH) {
      return List.of();
    }
    return replaces || row.withdraws()
        ? builder.reader().withdrawals(row.id(), row.withdrawnVersion(), offset)
        : List.of();
  }

  private @Nullable Long time(Rows.Row row) {
    try {
      return builder.reader().times().time(row);
    } catch (Rejection | UserError e) {
      // The row was left out, so its errors are not reported.
      return null;
    }
  }
}
