package io.spillover.app.service;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.Spool;
import io.spillover.app.files.series.BadRow;
import io.spillover.app.report.Report;
import io.spillover.schemas.Alert;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Reject;
import io.spillover.schemas.WarningList;
import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.ForeignMessages;
import io.spillover.streams.client.PublishedResults;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Rejection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads the output topics, keeps the last message of each key, and reports the results in order.
 */
public final class Exporter {
  /** The topics behind the result files. */
  public static final List<Topic> TOPICS =
      Stream.concat(
              Stream.of(Topic.REFITS, Topic.IMPACTS, Topic.WARNINGS, Topic.REJECTS, Topic.ALERTS),
              Stream.of(ResultKind.values()).map(Topic::of))
          .toList();

  private static final int MAX_ATTEMPTS = 100;

  private final Spool<BlockKey> messages;
  private final Map<BlockKey, BlockRevision> parts = new HashMap<>();
  private final Spool<String> rejects;
  private final Spool<String> alerts;
  private final Set<ForeignMessages.Key> keys = new HashSet<>();
  private final PublishedResults published;
  private long read;

  /** A message's place in the result files. */
  private record BlockKey(Topic topic, String name, String period, int index)
      implements Comparable<BlockKey> {
    private static final Comparator<BlockKey> ORDER =
        Comparator.comparingInt((BlockKey key) -> TOPICS.indexOf(key.topic()))
            .thenComparing(BlockKey::name)
            .thenComparing(BlockKey::period)
            .thenComparingInt(BlockKey::index);

    static BlockKey of(Topic topic, String key) {
      String[] fields = key.split("/", -1);
      return new BlockKey(
          topic, fields[0], fields[1], fields.length > 2 ? Integer.parseInt(fields[2]) : 0);
    }

    ForeignMessages.Key result() {
      return new ForeignMessages.Key(topic, name + "/" + period);
    }

    BlockKey at(Topic otherTopic, int otherIndex) {
      return new BlockKey(otherTopic, name, period, otherIndex);
    }

    @Override
    public int compareTo(BlockKey other) {
      return ORDER.compare(this, other);
    }
  }

  /** Which revision a message belongs to, and of how many blocks that is. */
  private record BlockRevision(long revision, int count) {}

  private Exporter(
      Spool<BlockKey> messages,
      Spool<String> rejects,
      Spool<String> alerts,
      PublishedResults published) {
    this.published = published;
    this.alerts = alerts;
    this.messages = messages;
    this.rejects = rejects;
  }

  /** Returns false, with a warning, if a result is missing or may be. */
  public static boolean export(
      Study study, Connection connection, Report report, Terminal terminal) {
    return export(study, connection, report, terminal, new PublishedResults());
  }

  /** The same, and notes in {@code published} which results there are. */
  public static boolean export(
      Study study,
      Connection connection,
      Report report,
      Terminal terminal,
      PublishedResults published) {
    ForeignMessages foreign = new ForeignMessages(terminal::warn);
    try (TopicReader reader = new TopicReader(study, connection, TOPICS, foreign);
        Spool<BlockKey> messages = new Spool<>();
        Spool<String> rejects = new Spool<>();
        Spool<String> alerts = new Spool<>()) {
      Exporter exporter = new Exporter(messages, rejects, alerts, published);
      Set<ForeignMessages.Key> lacking = exporter.readAll(reader, terminal);
      foreign.covered().stream().filter(key -> !exporter.keys.contains(key)).forEach(lacking::add);
      exporter.report(report, terminal);
      if (!lacking.isEmpty()) {
        terminal.warn(
            "the files lack "
                + ForeignMessages.list(lacking)
                + ", which the topics do not hold whole; restart the service with 'run"
                + " --republish', and export again");
      }
      return lacking.isEmpty();
    }
  }

  /** Returns the results that are left out because they are not whole. */
  private Set<ForeignMessages.Key> readAll(TopicReader reader, Terminal terminal) {
    Map<BlockKey, BlockRevision> torn = Map.of();
    // The ends of the topics may fall inside a transaction, and so inside a result. The next
    // reading
    // completes that one, so what it leaves as it was is damaged.
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      reader.catchUp(delivery -> accept(delivery, terminal));
      Map<BlockKey, BlockRevision> before = torn;
      torn = new TreeMap<>(parts);
      torn.keySet().removeIf(this::isWhole);
      if (torn.equals(before)) {
        return leaveOut(torn.keySet(), terminal);
      }
    }
    throw new UserError("the results kept changing while they were read; export again with --wait");
  }

  private Set<ForeignMessages.Key> leaveOut(Set<BlockKey> torn, Terminal terminal) {
    Set<ForeignMessages.Key> results = new LinkedHashSet<>();
    List<ForeignMessages.Key> surplus = new ArrayList<>();
    for (BlockKey place : torn) {
      BlockRevision first = parts.get(place.at(place.topic(), 0));
      if (first != null && place.index() >= first.count()) {
        messages.remove(place);
        surplus.add(
            new ForeignMessages.Key(place.topic(), place.result().key() + "/" + place.index()));
      } else {
        results.add(place.result());
      }
    }
    if (!surplus.isEmpty()) {
      terminal.warn(
          "blocks beyond the end of their result are skipped: "
              + ForeignMessages.list(surplus)
              + "; send a tombstone to each of these keys");
    }
    parts.keySet().stream()
        .filter(place -> results.contains(place.result()))
        .forEach(messages::remove);
    return results;
  }

  private void accept(TopicReader.Delivery delivery, Terminal terminal) {
    String key = String.valueOf(delivery.key());
    byte[] value = delivery.value();
    read++;
    terminal.progress(() -> "Reading results: " + Words.count(read, "message"));
    if (delivery.topic() == Topic.REJECTS) {
      if (value != null) {
        rejects.put(padNumbers(key), value);
      }
      return;
    }
    keys.add(new ForeignMessages.Key(delivery.topic(), key));
    SpecificRecord message = delivery.message();
    if (delivery.topic() == Topic.ALERTS) {
      accept(key, (Alert) message);
      return;
    }
    published.accept(delivery.topic(), key, message);
    BlockKey place = BlockKey.of(delivery.topic(), key);
    if (value == null || message == null) {
      messages.remove(place);
      parts.remove(place);
    } else {
      messages.put(place, value);

      parts.put(
          place,
          new BlockRevision(
              ResultDecoder.stamp(message).getRevision(), ResultDecoder.blockCount(message)));
    }
  }

  private void accept(String id, @Nullable Alert alert) {
    // Alerts go by rule and period first, and a slash would not sort before every letter of a name.
    String order = id.replaceFirst("/", " ").replaceFirst("/", " ");
    if (alert == null || "cleared".contentEquals(alert.getEvent())) {
      alerts.remove(order);
    } else {
      alerts.put(order, Wire.encode(alert));
    }
  }

  private boolean isWhole(BlockKey place) {
    BlockRevision part = requireNonNull(parts.get(place));
    if (place.topic() == Topic.REFITS || place.topic() == Topic.IMPACTS) {
      return part.equals(parts.get(place.at(Topic.REFITS, 0)))
          && part.equals(parts.get(place.at(Topic.IMPACTS, 0)));
    }
    return part.equals(parts.get(place.at(place.topic(), 0)))
        && (place.index() == part.count() - 1
            || part.equals(parts.get(place.at(place.topic(), place.index() + 1))));
  }

  private void report(Report report, Terminal terminal) {
    for (String key : rejects.keys()) {
      Reject reject = (Reject) ResultDecoder.message(rejects.get(key));
      Rejection rejection =
          new Rejection(
              Words.constant(Rejection.Code.class, reject.getCode()),
              reject.getReason().toString());
      report.reject(
          new BadRow(
              Objects.toString(reject.getSeries(), ""),
              reject.getOrigin().toString(),
              rejection,
              ""));
    }
    alerts
        .keys()
        .forEach(
            id ->
                report.accept(
                    Result.ofAlerts(
                        List.of(
                            ResultDecoder.alert((Alert) ResultDecoder.message(alerts.get(id)))))));
    for (BlockKey place : messages.keys()) {
      terminal.progress(() -> "Writing " + place.name() + ", " + place.period());
      if (place.topic() == Topic.REFITS) {
        report.accept(
            Result.ofFit(
                ResultDecoder.report(
                    (Refit) message(place), (Impacts) message(place.at(Topic.IMPACTS, 0))),
                List.of()));
      } else if (place.topic() == Topic.WARNINGS) {
        report.accept(Result.NOTHING.with(ResultDecoder.warnings((WarningList) message(place))));
      } else if (place.topic() != Topic.IMPACTS) {
        report.accept(Result.of(ResultDecoder.table(place.topic(), message(place))));
      }
    }
  }

  private SpecificRecord message(BlockKey place) {
    return ResultDecoder.message(messages.get(place));
  }

  /** So that line 9 sorts before line 10. */
  private static String padNumbers(String key) {
    return Pattern.compile("\\d+")
        .matcher(key)
        .replaceAll(
            number -> (char) ('a' + Math.min(25, number.group().length())) + number.group());
  }
}
