package io.spillover.app.files.ingest;

import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.Spool;
import io.spillover.app.files.series.SeriesFile;
import io.spillover.streams.client.InputHistory;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Admission;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;

/** Compares files with what the input topic holds, and sends the difference. */
public final class ChangeSender implements AutoCloseable {
  private final Admission admission;
  private final Set<String> series;
  private final Terminal terminal;
  private final SentRecords sent = new SentRecords();
  private final Map<String, FileHistory> histories = new HashMap<>();
  private long lastTimestamp;
  private long seen;

  /** Where records go, each with its Kafka timestamp and its file. */
  public interface RecordSink {
    void send(InputRecord record, long sentAt, String file);
  }

  /** For these series of a study. */
  public ChangeSender(Study study, Collection<Series> series, Terminal terminal) {
    admission = new Admission(study);
    this.series = series.stream().map(Series::name).collect(Collectors.toSet());
    this.terminal = terminal;
  }

  /** Adds a record that the input topic already holds. */
  public void addSent(InputHistory.Sent past) {
    if (++seen % 4096 == 0) {
      terminal.progress(() -> "Reading what was sent before: " + Words.count(seen, "record"));
    }
    InputRecord record = past.record();
    try {
      Admission.Admitted admitted =
          admission.admit(record, past.sentAt(), System.currentTimeMillis(), () -> "");
      boolean replaceable = record.id() != null || admitted.series().kind() != Series.Kind.SUM;
      if (replaceable && series.contains(admitted.series().name())) {
        String file = past.file();
        // Without names, the rows of one batch are identified by their shared timestamp.
        String key =
            InputHistory.UNNAMED_FILE.equals(file)
                ? new FileVersion(InputHistory.UNNAMED_FILE, past.sentAt()).key()
                : file;
        sent.add(admitted, record, past.sentAt(), key);
        if (key != null) {
          lastTimestamp = Math.max(lastTimestamp, past.sentAt());
          if (admitted.series().columns().id() == null) {
            historyOf(admitted.series()).add(key, record);
          }
        }
      }
    } catch (Rejection e) {
      // The pipeline has refused it too.
    }
  }

  /**
   * Sends what has changed, and says what it did.
   *
   * @param withdraw whether each series' files replace all files that were sent for it
   * @param resend whether to send also what has not changed
   * @return the number of records sent
   */
  public long send(LoadedFiles loaded, boolean withdraw, boolean resend, RecordSink sink) {
    // The files were read before the topic, so what others send meanwhile wins.
    long timestamp = Math.max(loaded.readAt(), lastTimestamp + 1);
    long count = 0;
    for (SeriesFile files : loaded.files()) {
      count +=
          sent.has(files.series())
              ? sendChanges(files, timestamp, withdraw, resend, sink)
              : LoadedFiles.send(files, timestamp, sink, terminal);
    }
    return count;
  }

  /** Sends every row, as a new version of its file, and returns their number. */
  public long append(LoadedFiles loaded, RecordSink sink) {
    RecordSink asNew =
        (record, timestamp, file) ->
            sink.send(record, timestamp, new FileVersion(file, timestamp).key());
    return loaded.files().stream()
        .mapToLong(files -> LoadedFiles.send(files, loaded.readAt(), asNew, terminal))
        .sum();
  }

  @Override
  public void close() {
    sent.close();
  }

  private FileHistory historyOf(Series one) {
    return histories.computeIfAbsent(one.name(), unused -> new FileHistory());
  }

  private long sendChanges(
      SeriesFile files, long timestamp, boolean withdraw, boolean resend, RecordSink sink) {
    Series revised = files.series();
    boolean whole = withdraw && files.readable().size() == files.files();
    if (withdraw && !whole) {
      terminal.warn(
          "--withdraw is not applied to series '"
              + revised.name()
              + "', since every row of a file was rejected");
    }
    FileHistory.Replacement replacement =
        historyOf(revised).replacementBy(files, whole, timestamp, terminal);
    try (SentRecords rows = new SentRecords();
        Spool<Integer> outbox = new Spool<>()) {
      for (int period : files.periods()) {
        files.forEach(
            period,
            record ->
                rows.add(
                    files.admit(record, timestamp),
                    record,
                    timestamp,
                    replacement.keyOf(files.keyOf(record))));
      }
      // By period, so that the pipeline finishes with one table before it turns to the next.
      SeriesDiff diff =
          new SeriesDiff(
              files,
              replacement.replaced(),
              whole,
              resend,
              (record, file) ->
                  outbox.append(
                      revised.frequency().periodOf(Objects.requireNonNullElse(record.time(), 0L)),
                      out -> record.write(out.string(file))));
      for (int bucket = 0; bucket < SentRecords.BUCKETS; bucket++) {
        terminal.progress(() -> "Comparing " + revised.name() + " with what was sent before");
        Map<String, List<SentRecord>> past = sent.bucket(revised, bucket);
        rows.bucket(revised, bucket)
            .forEach(
                (identity, fresh) ->
                    diff.compare(
                        Objects.requireNonNullElse(past.remove(identity), List.of()), fresh));
        past.values().forEach(records -> diff.compare(records, List.of()));
      }
      LongAdder count = new LongAdder();
      for (int period : outbox.keys()) {
        outbox.forEach(
            period,
            in -> {
              String file = in.string();
              sink.send(InputRecord.read(revised.name(), in), timestamp, file);
              count.increment();
            });
        terminal.progress(
            () -> "Sending " + revised.name() + ": " + Words.count(count.sum(), "record"));
      }
      report(revised, diff, withdraw);
      return count.sum();
    }
  }

  private void report(Series revised, SeriesDiff diff, boolean withdraw) {
    String name = revised.name();
    terminal.print(
        name
            + ": "
            + EnumSet.range(SeriesDiff.Outcome.NEW, SeriesDiff.Outcome.WITHDRAWN).stream()
                .map(
                    outcome ->
                        String.format(
                            Locale.ROOT, "%,d %s", diff.count(outcome), Words.of(outcome)))
                .collect(joining(", ")));
    if (!withdraw
        && diff.count(SeriesDiff.Outcome.WITHDRAWN) > 0
        && diff.count(SeriesDiff.Outcome.UNCHANGED) + diff.count(SeriesDiff.Outcome.CORRECTED)
            == 0) {
      terminal.warn(
          "series '%s' has no row left of what these files sent before; to add each day's rows under one name, send them with --append"
              .formatted(name));
    }
    long kept = diff.count(SeriesDiff.Outcome.KEPT);
    if (kept > 0) {
      terminal.warn(
          "series '%s' keeps %s that these files lack, sent from %s; if these files replace that, send them with --withdraw"
              .formatted(
                  name,
                  Words.count(kept, "record"),
                  diff.keptFiles().stream()
                          .limit(3)
                          .map(file -> file.isEmpty() ? "a file that was not recorded" : file)
                          .collect(joining(", "))
                      + (diff.keptFiles().size() > 3 ? ", …" : "")));
    }
    long superseded = diff.count(SeriesDiff.Outcome.SUPERSEDED);
    if (superseded > 0) {
      terminal.warn(
          "series '%s' has %s that cannot replace what was sent or withdrawn before; give a higher version"
              .formatted(name, Words.count(superseded, "row")));
    }
    long ofUnknownProducer = diff.count(SeriesDiff.Outcome.KEPT_OF_UNKNOWN_PRODUCER);
    if (withdraw && ofUnknownProducer > 0) {
      terminal.warn(
          "series '%s' keeps %s of batches that may be another producer's; if they came from a file of yours, ingest that file once more, then this one"
              .formatted(name, Words.count(ofUnknownProducer, "record")));
    }
  }
}
