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
import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Rejection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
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
              Stream.of(Topic.REFITS, Topic.IMPACTS, Topic.REJECTS, Topic.ALERTS),
              Stream.of(ResultKind.values()).map(Topic::of))
          .toList();

  private static final int MAX_ATTEMPTS = 100;

  private final Spool<BlockKey> messages;
  private final Map<BlockKey, BlockRevision> parts = new HashMap<>();
  private final Spool<String> rejects;
  private final Spool<String> alerts;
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

  private Exporter(Spool<BlockKey> messages, Spool<String> rejects, Spool<String> alerts) {
    this.alerts = alerts;
    this.messages = messages;
    this.rejects = rejects;
  }

  public static void export(Study study, Connection connection, Report report, Terminal terminal) {

    try (TopicReader reader = new TopicReader(study, connection, TOPICS)) {
      export(reader::catchUp, report, terminal);
    }
  }

  /** {@code catchUp} delivers the messages of {@link #TOPICS} that are new since its last call. */
  public static void export(
      Consumer<Consumer<TopicReader.Delivery>> catchUp, Report report, Terminal terminal) {
    try (Spool<BlockKey> messages = new Spool<>();
        Spool<String> rejects = new Spool<>();
        Spool<String> alerts = new Spool<>()) {
      Exporter exporter = new Exporter(messages, rejects, alerts);
      int attempts = 0;
      // The ends of the topics may fall inside a transaction, and so inside a result.
      do {
        if (++attempts > MAX_ATTEMPTS) {
          throw new UserError(
              "the output topics never held every result whole; check that only the pipeline writes"
                  + " to them");
        }
        catchUp.accept(delivery -> exporter.accept(delivery, terminal));
      } while (!exporter.parts.keySet().stream().allMatch(exporter::isWhole));
      exporter.report(report, terminal);
    }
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
    if (delivery.topic() == Topic.ALERTS) {
      accept(key, value == null ? null : (Alert) ResultDecoder.message(value));
      return;
    }
    BlockKey place = BlockKey.of(delivery.topic(), key);
    if (value == null) {
      messages.remove(place);
      parts.remove(place);
    } else {
      messages.put(place, value);
      SpecificRecord message = ResultDecoder.message(value);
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
