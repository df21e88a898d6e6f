package io.spillover.app.files.releases;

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
public final class Releases implements AutoCloseable {
  private final Admission admission;
  private final Set<String> series;
  private final Terminal terminal;
  private final Copies sent = new Copies();
  private final Map<String, Editions> editions = new HashMap<>();
  private long lastStamp;
  private long seen;

  /** Where records go, each with its Kafka timestamp and its file. */
  public interface Outlet {
    void send(InputRecord record, long sentAt, String file);
  }

  /** For these series of a study. */
  public Releases(Study study, Collection<Series> series, Terminal terminal) {
    admission = new Admission(study);
    this.series = series.stream().map(Series::name).collect(Collectors.toSet());
    this.terminal = terminal;
  }

  /** Takes note of a record of the input topic. */
  public void remember(InputHistory.Sent past) {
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
        // Without names, the rows of one sending are known by the timestamp that they share.
        String key =
            InputHistory.UNNAMED_FILE.equals(file)
                ? new Edition(InputHistory.UNNAMED_FILE, past.sentAt()).key()
                : file;
        sent.add(admitted, record, past.sentAt(), key);
        if (key != null) {
          lastStamp = Math.max(lastStamp, past.sentAt());
          if (admitted.series().columns().id() == null) {
            editionsOf(admitted.series()).remember(key, record);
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
  public long send(Feed feed, boolean withdraw, boolean resend, Outlet outlet) {
    // The feed's time precedes the reading of the topic, so what others send meanwhile wins.
    long stamp = Math.max(feed.readAt(), lastStamp + 1);
    long count = 0;
    for (SeriesFile files : feed.files()) {
      count +=
          sent.has(files.series())
              ? revise(files, stamp, withdraw, resend, outlet)
              : Feed.send(files, stamp, outlet, terminal);
    }
    return count;
  }

  /** Sends every row, as a new edition of its file, and returns their number. */
  public long append(Feed feed, Outlet outlet) {
    Outlet asNew =
        (record, stamp, file) -> outlet.send(record, stamp, new Edition(file, stamp).key());
    return feed.files().stream()
        .mapToLong(files -> Feed.send(files, feed.readAt(), asNew, terminal))
        .sum();
  }

  @Override
  public void close() {
    sent.close();
  }

  private Editions editionsOf(Series one) {
    return editions.computeIfAbsent(one.name(), unused -> new Editions());
  }

  private long revise(
      SeriesFile files, long stamp, boolean withdraw, boolean resend, Outlet outlet) {
    Series revised = files.series();
    boolean whole = withdraw && files.readable().size() == files.files();
    if (withdraw && !whole) {
      terminal.warn(
          "--withdraw is not applied to series '"
              + revised.name()
              + "', since every row of a file was rejected");
    }
    Editions.Succession succession = editionsOf(revised).succeededBy(files, whole, stamp, terminal);
    try (Copies rows = new Copies();
        Spool<Integer> outbox = new Spool<>()) {
      for (int period : files.periods()) {
        files.forEach(
            period,
            record ->
                rows.add(
                    files.admit(record, stamp),
                    record,
                    stamp,
                    succession.keyOf(files.keyOf(record))));
      }
      // By period, so that the pipeline finishes with one table before it turns to the next.
      Revision revision =
          new Revision(
              files,
              succession.replaced(),
              whole,
              resend,
              (record, file) ->
                  outbox.append(
                      revised.frequency().periodOf(Objects.requireNonNullElse(record.time(), 0L)),
                      out -> record.write(out.string(file))));
      for (int share = 0; share < Copies.SHARES; share++) {
        terminal.progress(() -> "Comparing " + revised.name() + " with what was sent before");
        Map<String, List<Copy>> past = sent.share(revised, share);
        rows.share(revised, share)
            .forEach(
                (identity, fresh) ->
                    revision.compare(
                        Objects.requireNonNullElse(past.remove(identity), List.of()), fresh));
        past.values().forEach(copies -> revision.compare(copies, List.of()));
      }
      LongAdder count = new LongAdder();
      for (int period : outbox.keys()) {
        outbox.forEach(
            period,
            in -> {
              String file = in.string();
              outlet.send(InputRecord.read(revised.name(), in), stamp, file);
              count.increment();
            });
        terminal.progress(
            () -> "Sending " + revised.name() + ": " + Words.count(count.sum(), "record"));
      }
      report(revised, revision, withdraw);
      return count.sum();
    }
  }

  private void report(Series revised, Revision revision, boolean withdraw) {
    String name = revised.name();
    terminal.print(
        name
            + ": "
            + EnumSet.range(Revision.Outcome.NEW, Revision.Outcome.WITHDRAWN).stream()
                .map(
                    outcome ->
                        String.format(
                            Locale.ROOT, "%,d %s", revision.count(outcome), Words.of(outcome)))
                .collect(joining(", ")));
    if (!withdraw
        && revision.count(Revision.Outcome.WITHDRAWN) > 0
        && revision.count(Revision.Outcome.UNCHANGED) + revision.count(Revision.Outcome.CORRECTED)
            == 0) {
      terminal.warn(
          "series '%s' has no row left of what these files sent before; to add each day's rows under one name, send them with --append"
              .formatted(name));
    }
    long kept = revision.count(Revision.Outcome.KEPT);
    if (kept > 0) {
      terminal.warn(
          "series '%s' keeps %s that these files lack, sent from %s; if these files replace that, send them with --withdraw"
              .formatted(
                  name,
                  Words.count(kept, "record"),
                  revision.keptFiles().stream()
                          .limit(3)
                          .map(file -> file.isEmpty() ? "a file that was not recorded" : file)
                          .collect(joining(", "))
                      + (revision.keptFiles().size() > 3 ? ", …" : "")));
    }
    long outranked = revision.count(Revision.Outcome.OUTRANKED);
    if (outranked > 0) {
      terminal.warn(
          "series '%s' has %s that cannot replace what was sent or withdrawn before; give a higher version"
              .formatted(name, Words.count(outranked, "row")));
    }
    long unclaimed = revision.count(Revision.Outcome.UNCLAIMED);
    if (withdraw && unclaimed > 0) {
      terminal.warn(
          "series '%s' keeps %s of batches that may be another producer's; if they came from a file of yours, ingest that file once more, then this one"
              .formatted(name, Words.count(unclaimed, "record")));
    }
  }
}
