package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.Spool;
import io.spillover.app.files.checks.LeftOutRow;
import io.spillover.app.files.checks.MissingCodeCheck;
import io.spillover.app.files.checks.MixedRowsCheck;
import io.spillover.app.files.checks.Origins;
import io.spillover.app.files.checks.PartialPeriodCheck;
import io.spillover.app.files.checks.RoundedIds;
import io.spillover.app.files.filter.RowFilter;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.files.formats.TableFile;
import io.spillover.app.weights.LinkRows;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Admission;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/**
 * One series' checked rows from its files, spooled by period so that the heap holds only one. The
 * records' {@code row} numbers the lines across all the files, so a later file's row wins.
 */
public final class SeriesFile implements AutoCloseable {
  private final Study study;
  private final Series series;
  private final Admission admission;
  private final @Nullable Recoder recoder;
  private final long now = System.currentTimeMillis();
  private final Spool<Integer> byPeriod = new Spool<>();
  private final Origins origins = new Origins();
  private final RowTally tally = new RowTally();
  private final RowFilter filter;
  private final @Nullable RowPoints points;
  private final RoundedIds roundedIds;
  private final MixedRowsCheck mixedRows;
  private final CurrentRecords current;
  private final Set<String> readable = new HashSet<>();
  private final Set<String> rejectedIds = new HashSet<>();
  private long lines;
  private boolean hasBlanks;
  private long latestTime = TableCatalog.NO_WATERMARK;

  private SeriesFile(Study study, Series series, Terminal terminal) {
    this.study = study;
    this.series = series;
    admission = new Admission(study);
    filter = new RowFilter(series);
    points = RowPoints.of(study, series);
    roundedIds = new RoundedIds(series);
    mixedRows = new MixedRowsCheck(series);
    current = new CurrentRecords(series, origins);
    Recoding recoding = series.columns().layout().recoding();
    recoder = recoding == null ? null : new Recoder(recoding, terminal);
  }

  /**
   * Reads whole files, and warns of what only they can show.
   *
   * @throws UserError if a file as a whole does not suit the series
   */
  public static SeriesFile read(
      Study study, SeriesSource source, Consumer<BadRow> rejects, Terminal terminal) {
    SeriesFile file = new SeriesFile(study, source.series(), terminal);
    try {
      source.requireFiles().forEach(path -> file.add(path, rejects, terminal));
      file.finish(terminal);
      file.byPeriod.releaseHeap();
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
    return tally.records();
  }

  public RowCounts counts() {
    return tally.counts(current.count());
  }

  /** The records that no other replaces. They can be read until this is closed. */
  public CurrentRecords current() {
    return current;
  }

  /** The ids that the series' recoding lacks, if there are any. */
  public Optional<UnmatchedUnits> unmatched() {
    return Optional.ofNullable(recoder)
        .map(table -> table.unmatched(series))
        .filter(found -> !found.ids().isEmpty());
  }

  /** The series' periods that rows name; {@link Table#EVERY_PERIOD} holds those that name none. */
  public NavigableSet<Integer> periods() {
    return byPeriod.keys();
  }

  /**
   * The end of the last period that any row names, also one that {@code where} leaves out. The
   * study's running period stays open.
   */
  public long watermark() {
    if (!series.dated()) {
      return Long.MAX_VALUE;
    }
    if (latestTime == TableCatalog.NO_WATERMARK) {
      return latestTime;
    }
    long end = series.frequency().end(series.frequency().periodOf(latestTime));
    return end > now && series.frequency() == study.frequency() ? latestTime + 1 : end;
  }

  /** A period's records in the files' order, each sum row with an id. */
  public void forEach(int period, Consumer<InputRecord> receiver) {
    Map<Long, Map<String, Integer>> equalRows = new HashMap<>();
    byPeriod.forEach(
        period,
        in -> {
          InputRecord record = InputRecord.read(series.name(), in);
          String content = record.id();
          if (series.isIdentifiedByContent() && content != null) {
            Map<String, Integer> inFile =
                equalRows.computeIfAbsent(origins.of(record).offset(), unused -> new HashMap<>());
            record = record.withId(content + "#" + inFile.merge(content, 1, Integer::sum));
          }
          receiver.accept(record);
        });
  }

  @Override
  public void close() {
    byPeriod.close();
    current.close();
  }

  public int files() {
    return origins.size();
  }

  /** The name by which the input topic knows a record's file. */
  public String keyOf(InputRecord record) {
    return origins.of(record).key();
  }

  /** The keys of the files that the study itself names for the series. */
  public Set<String> keysOfStudyFiles() {
    return SeriesSource.of(series).files().stream().map(this::key).collect(Collectors.toSet());
  }

  /** The keys of the files, but for those whose every row was rejected. */
  public Set<String> readable() {
    return readable;
  }

  /** Whether a record is the withdrawal that a row implies which the series leaves out. */
  public static boolean isImplied(InputRecord record) {
    return record.deleted() && record.source() == null;
  }

  /** Whether a row with this record's id is in the files, and was rejected. */
  public boolean rejected(InputRecord record) {
    return record.id() != null && rejectedIds.contains(Ids.normalize(record.id()));
  }

  /** One of these records, as if sent at a time. */
  public Admission.Admitted admit(InputRecord record, long sentAt) {
    try {
      return admission.admit(record, sentAt, now, () -> String.valueOf(record.row()));
    } catch (Rejection e) {
      throw new IllegalStateException("a row that was admitted once is refused", e);
    }
  }

  private Rows open(Path path) {
    LinkSource links = series.columns().links();
    if (links != null) {
      return LinkRows.open(study, series, links, path);
    }
    return series.columns().layout().wide()
        ? WideRows.open(path, series)
        : TableFile.of(path, series);
  }

  private void add(Path path, Consumer<BadRow> rejects, Terminal terminal) {
    try (Rows rows = open(path)) {
      // Links are made from the rows that 'where' takes, and so are not filtered again.
      RowFilter.Bound wanted = series.columns().links() == null ? filter.bind(rows) : cells -> true;
      RecordBuilder builder = new RecordBuilder(study, series, rows, wanted, points, recoder, now);
      Consumer<List<String>> takenRows = mixedRows.bind(rows.header());
      long offset = lines++;
      long recordsBefore = tally.taken();
      long rejectedBefore = tally.rejected();
      for (Rows.Row row = rows.next(); row != null; row = rows.next()) {
        long place = offset + Math.max(1, row.line());
        lines = Math.max(lines, place);
        try {
          if (add(builder, row, place)) {
            takenRows.accept(row.cells());
          }
        } catch (Rejection rejection) {
          noteRejected(builder.reader().id(row.cells()));
          rejects.accept(
              new BadRow(
                  series.name(),
                  rows.place(row.line()),
                  rejection,
                  CSVFormat.RFC4180.format(row.cells().toArray())));
        }
        long line = row.line();
        if (tally.read() % 4096 == 0) {
          terminal.progress(() -> "Reading " + series.name() + ": " + Words.count(line, "line"));
        }
      }
      String key = key(path);
      origins.add(
          new Origins.Origin(
              rows.name(), places(rows, lines - offset), key, offset, rows.header().size()));
      latestTime = Math.max(latestTime, builder.latestTime());
      hasBlanks |= builder.reader().hasBlanks();
      boolean taken = tally.taken() > recordsBefore;
      if (taken || tally.rejected() == rejectedBefore) {
        readable.add(key);
      }
      if (!taken) {
        terminal.warn(
            "series '"
                + series.name()
                + "' takes no row of "
                + rows.name()
                + (series.columns().where().isEmpty() ? "" : "; check its 'where'"));
      }
      builder.warnOfAssumptions(terminal);
      rows.warnOfGuesses(terminal);
    }
  }

  /** Returns whether the row gave any record. */
  private boolean add(RecordBuilder builder, Rows.Row row, long place) throws Rejection {
    RowOutcome outcome = builder.of(row);
    tally.add(outcome);
    outcome.records.forEach(record -> keep(record.withRow(place)));
    if (recoder != null) {
      recoder.noteUnmatched(outcome.unmatchedIds);
    }
    if (outcome.records.isEmpty()
        && (outcome.filtered || outcome.unmatched > 0)
        && series.columns().id() != null
        && !series.columns().layout().wide()) {
      addLeftOut(builder.reader(), row, place);
    }
    return !outcome.records.isEmpty();
  }

  /** A correction that takes a record out of the series withdraws it, as it does on a topic. */
  private void addLeftOut(RowReader reader, Rows.Row row, long place) {
    LeftOutRow leftOut = reader.readLeftOut(row.cells(), place);
    if (leftOut != null && leftOut.withdraws()) {
      List<InputRecord> withdrawals =
          reader.withdrawals(leftOut.id(), leftOut.withdrawnVersion(), place);
      try {
        for (InputRecord withdrawal : withdrawals) {
          Admission.unit("id", leftOut.id().isEmpty() ? "" : withdrawal.id());
        }
      } catch (Rejection e) {
        // No record can have such an id.
        return;
      }
      withdrawals.forEach(withdrawal -> byPeriod.append(Table.EVERY_PERIOD, withdrawal::write));
      tally.addImpliedWithdrawals(withdrawals.size());
    } else if (leftOut != null && origins.size() > 0) {
      current.addLeftOut(leftOut);
    }
  }

  /**
   * Names a closed file's lines. Its buffers are held only if it is a table over several sheets.
   */
  private static LongFunction<String> places(Rows rows, long lastLine) {
    String start = rows.name() + ":";
    return rows.place(lastLine).equals(start + lastLine) ? line -> start + line : rows::place;
  }

  private void finish(Terminal terminal) {
    filter.warn(terminal);
    if (points != null) {
      points.warn(terminal);
    }
    if (recoder != null) {
      recoder.warn(series, tally.wanted(), terminal);
    }
    mixedRows.warn(terminal);
    MissingCodeCheck codes = new MissingCodeCheck(series);
    PartialPeriodCheck edges = new PartialPeriodCheck(study, series);
    current.find(
        this,
        hasBlanks,
        entry -> {
          codes.add(entry);
          edges.add(entry);
        },
        terminal);
    codes.warn(terminal);
    edges.warn(latestTime, now, terminal);
    roundedIds.warn(tally.taken(), counts().replaced(), terminal);
  }

  private void keep(InputRecord record) {
    Long time = record.time();
    byPeriod.append(
        time == null ? Table.EVERY_PERIOD : series.frequency().periodOf(time), record::write);
    roundedIds.add(record);
  }

  private void noteRejected(String id) {
    tally.addRejected();
    if (!id.isEmpty()) {
      rejectedIds.add(Ids.normalize(id));
      if (series.columns().layout().reverse() != null) {
        rejectedIds.add(Ids.normalize(id) + RowReader.REVERSE);
      }
    }
  }

  /** What comes through a pipe is another file each time. */
  private String key(Path path) {
    if (!Files.isRegularFile(path)) {
      return path + "#" + now;
    }
    Path folder = series.columns().layout().folder().toAbsolutePath().normalize();
    Path file = path.toAbsolutePath().normalize();
    return FilenameUtils.separatorsToUnix(
        (Objects.equals(file.getRoot(), folder.getRoot()) ? folder.relativize(file) : file)
            .toString());
  }
}
