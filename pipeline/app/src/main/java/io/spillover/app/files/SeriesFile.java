package io.spillover.app.files;

import io.spillover.app.console.Terminal;
import io.spillover.app.weights.LinkRows;
import io.spillover.study.LinkSource;
import io.spillover.study.Series;
import io.spillover.study.Study;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.table.Admission;
import io.spillover.study.table.Catalog;
import io.spillover.study.table.Cell;
import io.spillover.study.table.Entry;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.Submission;
import io.spillover.study.table.Table;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** One series' checked rows from one file, spooled by period so that the heap holds only one. */
public final class SeriesFile implements AutoCloseable {
  private final Series series;
  private final Path path;
  private final Admission admission;
  private final long now;
  private final Spool<Integer> byPeriod = new Spool<>();
  private long records;
  private long latestTime = Catalog.NO_WATERMARK;

  private SeriesFile(Study study, Series series, Path path, long now) {
    this.series = series;
    this.path = path;
    this.admission = new Admission(study);
    this.now = now;
  }

  /**
   * Reads a whole file.
   *
   * @throws UserError if the file as a whole does not suit the series
   */
  public static SeriesFile read(
      Study study, Series series, Path path, Consumer<BadRow> rejects, Terminal terminal) {
    SeriesFile file = new SeriesFile(study, series, path, System.currentTimeMillis());
    LinkSource links = series.columns().links();
    try (Rows csv =
        links != null
            ? LinkRows.open(series, links, path)
            : new CsvFile(path, series.columns().place() + ": series." + series.name() + ".file")) {
      RowReader reader = new RowReader(series, path, csv.header());
      for (Rows.Row row = csv.next(); row != null; row = csv.next()) {
        try {
          file.take(reader, row);
        } catch (Rejection rejection) {
          rejects.accept(
              new BadRow(
                  series.name(),
                  path + ":" + row.line(),
                  rejection,
                  CSVFormat.RFC4180.format(row.cells().toArray())));
        }
        long line = row.line();
        if (line % 4096 == 0) {
          terminal.progress(() -> "Reading " + series.name() + ": " + Words.count(line, "line"));
        }
      }
      file.checkOneValuePerCell();
      if (file.records == 0) {
        terminal.warn(
            "series '"
                + series.name()
                + "' takes no row of "
                + path
                + (series.columns().where().isEmpty() ? "" : "; check its 'where'"));
      }
      file.byPeriod.rest();
      return file;
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  public Series series() {
    return series;
  }

  public long records() {
    return records;
  }

  /** The series' periods that rows name; {@link Table#EVERY_PERIOD} holds those that name none. */
  public NavigableSet<Integer> periods() {
    return byPeriod.keys();
  }

  /**
   * The end of the last period that any row names, also one that {@code where} leaves out. The
   * study's running period stays open.
   */
  public long watermark(Study study) {
    if (!series.dated()) {
      return Long.MAX_VALUE;
    }
    if (latestTime == Catalog.NO_WATERMARK) {
      return latestTime;
    }
    long end = series.frequency().end(series.frequency().periodOf(latestTime));
    return end > now && series.frequency() == study.frequency() ? latestTime + 1 : end;
  }

  /** A period's records in the file's order, each sum row with an id. */
  public void forEach(int period, Consumer<Submission> receiver) {
    Map<String, Integer> equalRows = new HashMap<>();
    byPeriod.forEach(
        period,
        in -> {
          Submission record = Submission.read(series.name(), in);
          String content = record.id();
          receiver.accept(
              isKnownByContent() && content != null
                  ? record.withId(content + "#" + equalRows.merge(content, 1, Integer::sum))
                  : record);
        });
  }

  /** As {@link #forEach}, admitted. All have one send time, so the later row counts. */
  public void forEachAdmitted(int period, Consumer<Admission.Admitted> receiver) {
    forEach(period, record -> receiver.accept(admitAgain(record)));
  }

  @Override
  public void close() {
    byPeriod.close();
  }

  private void take(RowReader reader, Rows.Row row) throws Rejection {
    reader.checkWidth(row.cells());
    if (!reader.isWanted(row.cells())) {
      try {
        noteTime(reader.time(row.cells()));
      } catch (Rejection e) {
        // The row is not this series', and neither are its faults.
      }
      return;
    }
    Submission read = reader.read(row);
    admit(read);
    Submission record = isKnownByContent() ? read.withId(RowReader.content(row.cells())) : read;
    Long time = record.time();
    noteTime(time);
    byPeriod.append(
        time == null ? Table.EVERY_PERIOD : series.frequency().periodOf(time), record::write);
    records++;
  }

  private void noteTime(@Nullable Long time) throws Rejection {
    if (time != null) {
      admission.checkTime(time, now);
      latestTime = Math.max(latestTime, time);
    }
  }

  private boolean isKnownByContent() {
    return series.kind() == Series.Kind.SUM && series.columns().id() == null;
  }

  private void checkOneValuePerCell() {
    if (series.kind() == Series.Kind.SUM || series.columns().id() != null) {
      return;
    }
    for (int period : periods()) {
      Map<String, Submission> first = new HashMap<>();
      forEach(
          period,
          record -> {
            Admission.Admitted admitted = admitAgain(record);
            Entry entry = admitted.claim().entry();
            Submission other =
                entry == null
                    ? null
                    : first.putIfAbsent(admitted.identity() + "\n" + record.version(), record);
            if (entry != null
                && other != null
                && !entry.equals(admitAgain(other).claim().entry())) {
              throw conflict(other, record, entry.cell());
            }
          });
    }
  }

  private UserError conflict(Submission first, Submission second, Cell cell) {
    return new UserError(
        "%s:%d: series '%s' gets %s for %s here and %s on line %d; %s, pick rows with 'where', or use kind: sum if they add up"
            .formatted(
                path,
                second.row(),
                series.name(),
                Objects.toString(second.value(), "no value"),
                cell,
                Objects.toString(first.value(), "no value"),
                first.row(),
                series.columns().time() == null
                    ? "name the column that tells them apart as 'time'"
                    : "remove one"));
  }

  private Admission.Admitted admit(Submission record) throws Rejection {
    return admission.admit(record, now, now, () -> String.valueOf(record.row()));
  }

  private Admission.Admitted admitAgain(Submission record) {
    try {
      return admit(record);
    } catch (Rejection e) {
      throw new IllegalStateException("a row that was admitted once is refused", e);
    }
  }
}
