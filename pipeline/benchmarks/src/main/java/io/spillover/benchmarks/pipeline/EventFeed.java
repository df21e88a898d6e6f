package io.spillover.benchmarks.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.spillover.schemas.DyadRecord;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A producer of simulated events among 200 units on a ring, by months from 2000 on. */
final class EventFeed implements AutoCloseable {
  static final int UNITS = 200;

  private static final String SERIES =
      """
      study: %s
      period: month
      units: [%s]
      series:
        events: {shape: unit, kind: sum, id: id, time: time}
        size: {shape: unit, kind: value}
        border: {shape: undirected, kind: value, absent: zero}
        dispute: {shape: directed, kind: value, absent: zero}
      """;

  private final String broker;
  private Producer<String, byte[]> producer;
  private final String topic;
  private final Random random = new Random(1);
  private long sent;
  private boolean asJson;

  EventFeed(String broker, String study) {
    topic = study + ".input";
    this.broker = broker;
    producer = producer(Map.of());
  }

  /** A study of the feed's series, with further keys. */
  static String study(String name, String rest) {
    return SERIES.formatted(
            name, IntStream.range(0, UNITS).mapToObj(EventFeed::unit).collect(joining(", ")))
        + rest;
  }

  /** Sends the series that hold in every period. */
  void sendWorld() {
    for (int i = 0; i < UNITS; i++) {
      send(new UnitRecord("size", null, null, unit(i), size(i), false, null, false, null));
      sendDyad("border", i, i + 1);
      sendDyad("border", i, i + 2);
      for (int dispute = 0; dispute < 10; dispute++) {
        sendDyad("dispute", i, i + 1 + random.nextInt(UNITS - 1));
      }
    }
    flush();
    Stream.of("size", "border", "dispute")
        .forEach(series -> send(new Watermark(series, null, false)));
    flush();
  }

  /** Sends an event; one in twenty corrects one of the last {@code reach}, and moves it. */
  void sendEvent(int month, int reach) {
    boolean corrects = sent > 0 && random.nextInt(20) == 0;
    long number = corrects ? sent - 1 - random.nextLong(Math.min(sent, reach)) : sent;
    sendEvent("event-" + number, sent++, month);
  }

  /** Whether events go as JSON to the topic {@code STUDY.raw}, as a user's own would. */
  void sendJson(boolean wanted) {
    asJson = wanted;
  }

  void sendEvent(String id, long version, int month) {
    int unit = random.nextInt(UNITS);
    while (random.nextDouble() > Math.exp(size(unit) - 1)) {
      unit = random.nextInt(UNITS);
    }
    Instant time = start(month).plusSeconds(random.nextInt(28 * 86_400));
    if (asJson) {
      send(
          topic.replace(".input", ".raw"),
          ("{\"id\":\""
                  + id
                  + "\",\"version\":"
                  + version
                  + ",\"time\":\""
                  + time
                  + "\",\"place\":{\"unit\":\""
                  + unit(unit)
                  + "\"}}")
              .getBytes(UTF_8));
    } else {
      send(new UnitRecord("events", id, time, unit(unit), null, false, version, false, null));
    }
  }

  /** Adds a border in one month. Each number gives another pair of units. */
  void sendBorder(int number, int month) {
    int source = number % UNITS;
    int target = (source + 3 + number / UNITS) % UNITS;
    send(
        new DyadRecord(
            "border",
            null,
            start(month),
            unit(source),
            unit(target),
            1.0,
            false,
            null,
            false,
            null));
  }

  /** Sends in one transaction, so that a reader gets nothing until it gets all. */
  void atOnce(Runnable sending) {
    Producer<String, byte[]> usual = producer;
    try (Producer<String, byte[]> transactional =
        producer(
            Map.of(
                "transactional.id",
                topic,
                "transaction.timeout.ms",
                "900000",
                "linger.ms",
                "50"))) {
      producer = transactional;
      transactional.initTransactions();
      transactional.beginTransaction();
      sending.run();
      transactional.commitTransaction();
    } finally {
      producer = usual;
    }
  }

  void flush() {
    producer.flush();
  }

  @Override
  public void close() {
    producer.close();
  }

  private Producer<String, byte[]> producer(Map<String, String> settings) {
    Properties properties = new Properties();
    properties.putAll(settings);
    properties.putAll(Map.of("bootstrap.servers", broker, "batch.size", "262144"));
    return new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
  }

  private void sendDyad(String series, int source, int target) {
    send(
        new DyadRecord(
            series, null, null, unit(source), unit(target % UNITS), 1.0, false, null, false, null));
  }

  private void send(SpecificRecord message) {
    send(topic, Wire.encode(message));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A record that is lost shows in the counts.
  private void send(String to, byte[] value) {
    producer.send(new ProducerRecord<>(to, (int) (sent % Bench.PARTITIONS), null, value));
  }

  private static double size(int unit) {
    return unit * 37 % 101 / 100.0;
  }

  private static Instant start(int month) {
    return YearMonth.of(2000, 1)
        .plusMonths(month)
        .atDay(1)
        .atStartOfDay(ZoneOffset.UTC)
        .toInstant();
  }

  private static String unit(int index) {
    return "U" + index;
  }
}
