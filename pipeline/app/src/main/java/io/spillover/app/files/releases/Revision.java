package io.spillover.app.files.releases;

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
 * Decides, identity by identity, what takes a series from what was sent to what its files now say.
 *
 * <p>Without ids, several files may hold one record. Whenever it is sent, it is sent once for each,
 * so the copies with the last timestamp name all its holders. It is withdrawn when none is left.
 */
final class Revision {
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
    OUTRANKED,
    /** A file's record that is not in these files. */
    KEPT,
    /** As kept, from a batch that may be another producer's. */
    UNCLAIMED
  }

  /**
   * Starts on a series.
   *
   * @param replaced the editions whose rows without ids the files replace
   * @param wholeSeries whether the files replace every file that was sent before
   * @param resend whether to send also what has not changed
   * @param outbox takes each record to send, with its file
   */
  Revision(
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

  /** Takes all the copies of one identity: those in the topic, and those in the files. */
  void compare(List<Copy> sent, List<Copy> rows) {
    Copy current = sent.stream().max(Copy.RANK).orElse(null);
    long last =
        sent.stream().filter(copy -> copy.file() != null).mapToLong(Copy::sentAt).max().orElse(0);
    List<Copy> holders =
        bestOfEachFile(
            sent.stream().filter(copy -> copy.file() != null && copy.sentAt() == last).toList());
    if (!rows.isEmpty()) {
      present(current, holders, bestOfEachFile(rows));
    } else if (current != null && !current.record().deleted()) {
      absent(current, holders);
    }
  }

  private void present(@Nullable Copy current, List<Copy> holders, List<Copy> rows) {
    Copy best = rows.get(rows.size() - 1);
    boolean same = current != null && current.content().equals(best.content());
    if (current != null && !same && !best.claim().supersedes(current.claim())) {
      note(Outcome.OUTRANKED);
      return;
    }
    note(
        same
            ? Outcome.UNCHANGED
            : current == null || current.record().deleted() ? Outcome.NEW : Outcome.CORRECTED);
    List<Copy> others =
        withoutIds ? staying(holders).stream().filter(Copy::isNamed).toList() : List.of();
    List<Copy> own = withoutIds ? rows : List.of(best);
    boolean onRecord =
        withoutIds
            ? byFile(holders.stream()).equals(byFile(Stream.concat(others.stream(), own.stream())))
            : current != null && current.isNamed();
    if (resend || !same || !onRecord) {
      sendAgain(others);
      own.forEach(row -> outbox.accept(row.record(), requireNonNull(row.file())));
    }
  }

  private void absent(Copy current, List<Copy> holders) {
    String file = current.file();
    if (file == null) {
      if (current.record().row() != null) {
        note(Outcome.UNCLAIMED);
      }
      return;
    }
    if (files.rejected(current.record())) {
      return;
    }
    List<Copy> staying = staying(holders);
    if (wholeSeries || (withoutIds && staying.isEmpty())) {
      note(Outcome.WITHDRAWN);
      outbox.accept(current.record().withdrawal(), file);
    } else {
      note(Outcome.KEPT);
      staying.forEach(holder -> keptFiles.add(Edition.of(requireNonNull(holder.file())).file()));
      if (staying.size() < holders.size()) {
        sendAgain(staying);
      }
    }
  }

  /** The holders that these files do not replace. */
  private List<Copy> staying(List<Copy> holders) {
    return holders.stream()
        .filter(
            holder ->
                !wholeSeries && !holder.record().deleted() && !replaced.contains(holder.file()))
        .toList();
  }

  /** In their order, and before any row of the files. */
  private void sendAgain(List<Copy> holders) {
    for (int i = 0; i < holders.size(); i++) {
      outbox.accept(
          holders.get(i).record().withRow(i - holders.size()),
          requireNonNull(holders.get(i).file()));
    }
  }

  private void note(Outcome outcome) {
    counts.merge(outcome, 1L, Long::sum);
  }

  /** The weakest first. */
  private static List<Copy> bestOfEachFile(List<Copy> copies) {
    if (copies.size() < 2) {
      return copies;
    }
    Map<String, Copy> best = new HashMap<>();
    copies.forEach(
        copy -> best.merge(requireNonNull(copy.file()), copy, BinaryOperator.maxBy(Copy.RANK)));
    return best.values().stream().sorted(Copy.RANK).toList();
  }

  private static Map<String, InputRecord> byFile(Stream<Copy> copies) {
    return copies.collect(Collectors.toMap(copy -> requireNonNull(copy.file()), Copy::content));
  }
}
