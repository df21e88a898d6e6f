package io.spillover.app.files.ingest;

import static java.util.Objects.requireNonNull;

import io.spillover.app.files.series.SeriesFile;
import io.spillover.study.table.InputRecord;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares what was sent for a series with what its files now hold, one record identity at a time,
 * and emits the additions, corrections and withdrawals.
 *
 * <p>Without ids, several files may hold one record. Whenever it is sent, it is sent once for each,
 * so those with the last timestamp name all the files that hold it. It is withdrawn when no file
 * holds it.
 */
final class SeriesDiff {
  private final SeriesFile files;
  private final Set<String> replaced;
  private final boolean withoutIds;
  private final boolean wholeSeries;
  private final boolean resend;
  private final BiConsumer<InputRecord, String> outbox;
  private final Map<Outcome, Long> counts = new EnumMap<>(Outcome.class);
  private final SortedSet<String> keptFiles = new TreeSet<>();

  enum Outcome {
    NEW,
    CORRECTED,
    UNCHANGED,
    WITHDRAWN,
    /** A row that loses to what was sent before. */
    SUPERSEDED,
    /** A file's record that is not in these files. */
    KEPT,
    /** As kept, from a batch that may be another producer's. */
    KEPT_OF_UNKNOWN_PRODUCER
  }

  /**
   * Starts the comparison for one series.
   *
   * @param replaced the file versions whose rows without ids the files replace
   * @param wholeSeries whether the files replace every file that was sent before
   * @param resend whether to send also what has not changed
   * @param outbox takes each record to send, with its file
   */
  SeriesDiff(
      SeriesFile files,
      Set<String> replaced,
      boolean wholeSeries,
      boolean resend,
      BiConsumer<InputRecord, String> outbox) {
    this.files = files;
    this.replaced = replaced;
    this.withoutIds = files.series().columns().id() == null;
    this.wholeSeries = wholeSeries;
    this.resend = resend;
    this.outbox = outbox;
  }

  long count(Outcome outcome) {
    return counts.getOrDefault(outcome, 0L);
  }

  /** The files of the records that were kept. */
  SortedSet<String> keptFiles() {
    return keptFiles;
  }

  /** Compares all the records of one identity: those in the topic, and those in the files. */
  void compare(List<SentRecord> sent, List<SentRecord> rows) {
    SentRecord current = sent.stream().max(SentRecord.PRECEDENCE).orElse(null);
    long last =
        sent.stream()
            .filter(one -> one.file() != null)
            .mapToLong(SentRecord::sentAt)
            .max()
            .orElse(0);
    List<SentRecord> lastSent =
        bestOfEachFile(
            sent.stream().filter(one -> one.file() != null && one.sentAt() == last).toList());
    List<SentRecord> best = bestOfEachFile(rows);
    SentRecord latest = best.isEmpty() ? null : best.get(best.size() - 1);
    if (latest != null && !SeriesFile.isImplied(latest.record())) {
      comparePresent(current, lastSent, best);
    } else if (latest != null
        && (current == null || latest.version().supersedes(current.version()))) {
      compareLeftOut(current, latest);
    } else if (current != null && !current.record().deleted()) {
      compareAbsent(current, lastSent);
    }
  }

  private void comparePresent(
      @Nullable SentRecord current, List<SentRecord> lastSent, List<SentRecord> rows) {
    SentRecord best = rows.get(rows.size() - 1);
    boolean same = current != null && current.content().equals(best.content());
    if (current != null && !same && !best.version().supersedes(current.version())) {
      tally(Outcome.SUPERSEDED);
      return;
    }
    tally(
        same
            ? Outcome.UNCHANGED
            : current == null || current.record().deleted() ? Outcome.NEW : Outcome.CORRECTED);
    List<SentRecord> others =
        withoutIds
            ? notReplaced(lastSent).stream().filter(SentRecord::hasFileName).toList()
            : List.of();
    List<SentRecord> own = withoutIds ? rows : List.of(best);
    boolean filesRecorded =
        withoutIds
            ? byFile(lastSent.stream()).equals(byFile(Stream.concat(others.stream(), own.stream())))
            : current != null && current.hasFileName();
    if (resend || !same || !filesRecorded) {
      sendAgain(others);
      own.forEach(row -> outbox.accept(row.record(), requireNonNull(row.file())));
    }
  }

  /** The withdrawal is sent also where it has nothing to withdraw, since that may come later. */
  private void compareLeftOut(@Nullable SentRecord current, SentRecord withdrawal) {
    boolean live = current != null && !current.record().deleted();
    if (live) {
      tally(Outcome.WITHDRAWN);
    }
    if (live || current == null || withdrawal.version().versioned()) {
      outbox.accept(withdrawal.record(), requireNonNull(withdrawal.file()));
    }
  }

  private void compareAbsent(SentRecord current, List<SentRecord> lastSent) {
    String file = current.file();
    if (file == null) {
      if (current.record().row() != null) {
        tally(Outcome.KEPT_OF_UNKNOWN_PRODUCER);
      }
      return;
    }
    if (files.rejected(current.record())) {
      return;
    }
    List<SentRecord> remaining = notReplaced(lastSent);
    if (wholeSeries || (withoutIds && remaining.isEmpty())) {
      tally(Outcome.WITHDRAWN);
      outbox.accept(current.record().withdrawal(), file);
    } else {
      tally(Outcome.KEPT);
      remaining.forEach(one -> keptFiles.add(FileVersion.of(requireNonNull(one.file())).file()));
      if (remaining.size() < lastSent.size()) {
        sendAgain(remaining);
      }
    }
  }

  /** The records of other files, which these files do not replace. */
  private List<SentRecord> notReplaced(List<SentRecord> lastSent) {
    return lastSent.stream()
        .filter(one -> !wholeSeries && !one.record().deleted() && !replaced.contains(one.file()))
        .toList();
  }

  /** In their order, and before any row of the files. */
  private void sendAgain(List<SentRecord> lastSent) {
    for (int i = 0; i < lastSent.size(); i++) {
      outbox.accept(
          lastSent.get(i).record().withRow(i - lastSent.size()),
          requireNonNull(lastSent.get(i).file()));
    }
  }

  private void tally(Outcome outcome) {
    counts.merge(outcome, 1L, Long::sum);
  }

  /** In ascending order of precedence. */
  private static List<SentRecord> bestOfEachFile(List<SentRecord> records) {
    if (records.size() < 2) {
      return records;
    }
    Map<String, SentRecord> best = new HashMap<>();
    records.forEach(
        one ->
            best.merge(
                requireNonNull(one.file()), one, BinaryOperator.maxBy(SentRecord.PRECEDENCE)));
    return best.values().stream().sorted(SentRecord.PRECEDENCE).toList();
  }

  private static Map<String, InputRecord> byFile(Stream<SentRecord> records) {
    return records.collect(
        Collectors.toMap(one -> requireNonNull(one.file()), SentRecord::content));
  }
}
