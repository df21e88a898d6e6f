package io.spillover.app.files.series;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.Spool;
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
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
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
  private final NavigableMap<Long, Origin> origins = new TreeMap<>();
  private final Set<String> readable = new HashSet<>();
  private final Set<String> rejectedIds = new HashSet<>();
  private long lines;
  private long records;
  private long latestTime = TableCatalog.NO_WATERMARK;

  /**
   * One of the files.
   *
   * @param name as messages give it
   * @param key as the input topic knows it: its path from the study's folder
   * @param offset what is added to its line numbers
   */
  record Origin(String name, String key, long offset) {
    long lineOf(InputRecord record) {
      return requireNonNull(record.row()) - offset;
    }
  }

  private SeriesFile(Study study, Series series, Terminal terminal) {
    this.study = study;
    this.series = series;
    admission = new Admission(study);
    Recoding recoding = series.columns().layout().recoding();
    recoder = recoding == null ? null : new Recoder(recoding, terminal);
  }

  /**
   * Reads whole files.
   *
   * @throws UserError if a file as a whole does not suit the series
   */
  public static SeriesFile read(
      Study study, SeriesSource source, Consumer<BadRow> rejects, Terminal terminal) {
    SeriesFile file = new SeriesFile(study, source.series(), terminal);
    try {
      source.requireFiles().forEach(path -> file.add(path, rejects, terminal));
      DuplicateCheck.check(file, terminal);
      file.unmatched()
          .filter(ids -> requireNonNull(file.recoder).policy() == Recoding.Unmatched.DROP)
          .ifPresent(
              ids ->
                  terminal.warn(
                      "series '%s' leaves out the rows of %s missing from %s; 'validate' lists them"
                          .formatted(
                              ids.series(), Words.count(ids.ids().size(), "id"), ids.among())));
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
    return records;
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
                equalRows.computeIfAbsent(origin(record).offset(), unused -> new HashMap<>());
            record = record.withId(content + "#" + inFile.merge(content, 1, Integer::sum));
          }
          receiver.accept(record);
        });
  }

  /** As {@link #forEach}, admitted. All have one send time, so the later row counts. */
  public void forEachAdmitted(int period, Consumer<Admission.Admitted> receiver) {
    forEach(period, record -> receiver.accept(admit(record, now)));
  }

  @Override
  public void close() {
    byPeriod.close();
  }

  public int files() {
    return origins.size();
  }

  Origin origin(InputRecord record) {
    return requireNonNull(origins.lowerEntry(requireNonNull(record.row()))).getValue();
  }

  /** The name by which the input topic knows a record's file. */
  public String keyOf(InputRecord record) {
    return origin(record).key();
  }

  /** The keys of the files that the study itself names for the series. */
  public Set<String> keysOfStudyFiles() {
    return SeriesSource.of(series).files().stream().map(this::key).collect(Collectors.toSet());
  }

  /** The keys of the files, but for those whose every row was rejected. */
  public Set<String> readable() {
    return readable;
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

  private void add(Path path, Consumer<BadRow> rejects, Terminal terminal) {
    LinkSource links = series.columns().links();
    try (Rows rows =
        links != null ? LinkRows.open(series, links, path) : TableFile.of(path, series)) {
      Origin origin = new Origin(rows.name(), key(path), lines++);
      origins.put(origin.offset(), origin);
      RecordBuilder builder = new RecordBuilder(study, series, rows, recoder, now);
      long before = records;
      boolean noneRejected = true;
      long count = 0;
      for (Rows.Row row = rows.next(); row != null; row = rows.next()) {
        long place = origin.offset() + Math.max(1, row.line());
        lines = Math.max(lines, place);
        try {
          builder.of(row).forEach(record -> keep(record.withRow(place)));
        } catch (Rejection rejection) {
          noneRejected = false;
          noteRejected(builder.reader().id(row.cells()));
          rejects.accept(
              new BadRow(
                  series.name(),
                  origin.name() + ":" + row.line(),
                  rejection,
                  CSVFormat.RFC4180.format(row.cells().toArray())));
        }
        long line = row.line();
        if (++count % 4096 == 0) {
          terminal.progress(() -> "Reading " + series.name() + ": " + Words.count(line, "line"));
        }
      }
      latestTime = Math.max(latestTime, builder.latestTime());
      if (noneRejected || records > before) {
        readable.add(origin.key());
      }
      if (records == before) {
        terminal.warn(
            "series '"
                + series.name()
                + "' takes no row of "
                + origin.name()
                + (series.columns().where().isEmpty() ? "" : "; check its 'where'"));
      }
      builder.reader().warnOfAssumptions(terminal);
      rows.warnOfEncoding(terminal);
    }
  }

  private void keep(InputRecord record) {
    Long time = record.time();
    byPeriod.append(
        time == null ? Table.EVERY_PERIOD : series.frequency().periodOf(time), record::write);
    records++;
  }

  private void noteRejected(String id) {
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
