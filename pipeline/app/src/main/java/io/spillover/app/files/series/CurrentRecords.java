package io.spillover.app.files.series;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.Spool;
import io.spillover.app.files.checks.CellCheck;
import io.spillover.app.files.checks.DoubleCountCheck;
import io.spillover.app.files.checks.DuplicateCheck;
import io.spillover.app.files.checks.IdVersion;
import io.spillover.app.files.checks.LeftOutRow;
import io.spillover.app.files.checks.Origins;
import io.spillover.app.files.checks.ReplacementCheck;
import io.spillover.study.Digest;
import io.spillover.study.Ids;
import io.spillover.study.series.Series;
import io.spillover.study.table.Admission;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.RecordVersion;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/**
 * The latest version of each record in a series' files, by period. The heap holds one period at
 * most, or one bucket of ids.
 */
public final class CurrentRecords implements AutoCloseable {
  private static final int IDS_PER_BUCKET = 100_000;

  private final Series series;
  private final Origins origins;
  private final Spool<Integer> byPeriod = new Spool<>();
  private final Spool<Integer> leftOut = new Spool<>();
  private long count;
  private Consumer<CellEntry> observer = entry -> {};

  CurrentRecords(Series series, Origins origins) {
    this.series = series;
    this.origins = origins;
  }

  public NavigableSet<Integer> periods() {
    return byPeriod.keys();
  }

  public void forEach(int period, Consumer<CellEntry> receiver) {
    byPeriod.forEach(period, in -> receiver.accept(CellEntry.read(in)));
  }

  @Override
  public void close() {
    byPeriod.close();
    leftOut.close();
  }

  long count() {
    return count;
  }

  /** Notes a later file's row that is left out, and has no version. */
  void addLeftOut(LeftOutRow row) {
    leftOut.append(0, row::write);
  }

  /**
   * Deduplicates the files' records, and warns of those that are lost or counted twice.
   *
   * @param hasBlanks whether a value is missing that the series' {@code missing} does not list
   * @param observer is shown each current record
   */
  void find(SeriesFile file, boolean hasBlanks, Consumer<CellEntry> observer, Terminal terminal) {
    this.observer = observer;
    DoubleCountCheck doubles = new DoubleCountCheck(series, origins);
    boolean hasIds = series.columns().id() != null;
    if (hasIds) {
      findById(file, doubles, terminal);
    } else {
      findByPeriod(file, doubles, terminal);
    }
    doubles.warn(file.counts().replaced(), terminal);
    if (series.kind() == Series.Kind.SUM ? hasBlanks : hasIds) {
      CellCheck cells = new CellCheck(series);
      for (int period : periods()) {
        forEach(period, cells::add);
        cells.endPeriod();
      }
      cells.warn(count, terminal);
    }
    byPeriod.releaseHeap();
    leftOut.releaseHeap();
  }

  /** Without an id, rows that replace each other have one time. */
  private void findByPeriod(SeriesFile file, DoubleCountCheck doubles, Terminal terminal) {
    DuplicateCheck duplicates = new DuplicateCheck(series, origins);
    // The equal rows of one file are numbered, so none of them replaces another.
    boolean unique = series.isIdentifiedByContent() && origins.size() == 1;
    for (int period : file.periods()) {
      Terminal.checkInterrupt();
      Map<String, IdVersion> latest = new LinkedHashMap<>();
      file.forEach(
          period,
          record -> {
            Admission.Admitted row = file.admit(record, 0);
            IdVersion next =
                new IdVersion(row.identity(), requireNonNull(record.row()), row.version());
            IdVersion held = unique ? null : latest.putIfAbsent(next.id(), next);
            if (held != null) {
              duplicates.compare(held, next);
              latest.put(next.id(), later(held, next));
            } else if (!record.deleted()) {
              doubles.add(record);
            }
            if (unique) {
              keep(next.version());
            }
          });
      latest.values().forEach(one -> keep(one.version()));
      doubles.endPeriod();
    }
    duplicates.warn(terminal);
  }

  private void findById(SeriesFile file, DoubleCountCheck doubles, Terminal terminal) {
    int buckets = (int) (file.records() / IDS_PER_BUCKET) + 1;
    ReplacementCheck replacements = new ReplacementCheck(series, origins);
    try (Spool<Integer> versions = new Spool<>();
        Spool<Integer> others = new Spool<>()) {
      for (int period : file.periods()) {
        Terminal.checkInterrupt();
        file.forEach(
            period,
            record -> {
              String id = Ids.normalize(requireNonNull(record.id()));
              IdVersion version =
                  new IdVersion(id, requireNonNull(record.row()), file.admit(record, 0).version());
              versions.append(bucket(id, buckets), version::write);
              if (!record.deleted()) {
                doubles.add(record);
              }
            });
        doubles.endPeriod();
      }
      leftOut.forEach(
          0,
          in -> {
            LeftOutRow row = LeftOutRow.read(in);
            others.append(bucket(row.id(), buckets), row::write);
          });
      for (int bucket : versions.keys()) {
        Terminal.checkInterrupt();
        Map<String, IdVersion> latest = latestOf(versions, bucket, replacements);
        latest.values().forEach(one -> keep(one.version()));
        others.forEach(
            bucket,
            in -> {
              LeftOutRow row = LeftOutRow.read(in);
              IdVersion current = latest.get(row.id());
              if (current != null && replacements.compare(row, current)) {
                latest.remove(row.id());
              }
            });
      }
    }
    replacements.warn(file.counts().replaced() + count, count, terminal);
  }

  private static Map<String, IdVersion> latestOf(
      Spool<Integer> versions, int bucket, ReplacementCheck replacements) {
    Map<String, IdVersion> latest = new LinkedHashMap<>();
    LongAdder rows = new LongAdder();
    versions.forEach(
        bucket,
        in -> {
          IdVersion one = IdVersion.read(in);
          rows.increment();
          latest.merge(one.id(), one, CurrentRecords::later);
        });
    if (rows.sum() > latest.size()) {
      versions.forEach(
          bucket,
          in -> {
            IdVersion one = IdVersion.read(in);
            replacements.compare(one, requireNonNull(latest.get(one.id())));
          });
    }
    return latest;
  }

  private static IdVersion later(IdVersion held, IdVersion next) {
    return next.version().supersedes(held.version()) ? next : held;
  }

  /** The hash is mixed first: modulo 31, that of a text is its last character's. */
  static int bucket(String id, int buckets) {
    return Digest.partitionHash(id) % buckets;
  }

  private void keep(RecordVersion version) {
    CellEntry entry = version.entry();
    if (entry != null) {
      byPeriod.append(entry.period(), entry::write);
      count++;
      observer.accept(entry);
    }
  }
}
