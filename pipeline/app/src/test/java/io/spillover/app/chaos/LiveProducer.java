package io.spillover.app.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import io.spillover.schemas.DyadRecord;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.streams.Failures;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends events, duplicates, corrections and withdrawals without pause, and keeps them as files. */
final class LiveProducer implements AutoCloseable {
  static final String STUDY =
      """
      study: chaos
      period: month
      units: [%s]
      refit: {quiet: 200ms, max_wait: 1s}
      series:
        events: {shape: unit, kind: sum, file: events.csv, id: id, version: version, deleted: deleted, time: time, value: value}
        tips: {shape: unit, kind: sum, file: tips.csv, topic: raw.tips, format: json, time: time}
        disputes: {shape: directed, kind: sum, file: disputes.csv, id: id, time: time}
        border: {shape: undirected, kind: value, absent: zero, file: border.csv}
      lags:
        nearby: {of: events, form: monadic, weights: border}
      models:
        quick: {estimator: ols, formula: events ~ tips + nearby, window: 2}
        slow: {estimator: od-probit, formula: I(disputes > 0) ~ border, weights: border, draws: 600, burn_in: 200}
      moran:
        clustering: {of: events, weights: border}
      alerts:
        cluster: {kind: hotspot, moran: clustering}
      """
          .formatted(
              IntStream.range(0, LiveProducer.UNITS)
                  .mapToObj(LiveProducer::unit)
                  .collect(joining(", ")));

  private static final int UNITS = 20;
  private static final int STEPS_PER_MONTH = 600;
  private static final YearMonth FIRST = YearMonth.of(1990, 1);

  private final Producer<String, byte[]> producer;
  private final Random random;
  private final Map<String, StringBuilder> files =
      Map.of(
          "events", new StringBuilder("id,version,deleted,unit,time,value\n"),
          "tips", new StringBuilder("unit,time\n"),
          "disputes", new StringBuilder("id,source,target,time\n"),
          "border", new StringBuilder("source,target,border\n"));
  private final AtomicReference<Exception> failure = new AtomicReference<>();
  private final Thread thread = new Thread(this::play);
  private volatile boolean stopping;
  private int step;

  LiveProducer(String broker, long seed) {
    random = new Random(seed);
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
      Failures.await(admin.createTopics(List.of(new NewTopic("raw.tips", 3, (short) 1))).all());
    }
    producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                broker,
                "delivery.timeout.ms",
                "600000",
                "max.block.ms",
                "600000"),
            new StringSerializer(),
            new ByteArraySerializer());
    thread.start();
  }

  /** Ends the input as its files would end, writes them, and returns how many rows they have. */
  long finish(Workspace work) throws InterruptedException {
    stopping = true;
    thread.join();
    // Every series names the last month.
    event("last", 1, month());
    tip();
    dispute();
    producer.flush();
    Stream.of("events", "tips", "disputes")
        .forEach(series -> send(new Watermark(series, time(month() + 1), false)));
    producer.flush();
    assertThat(failure.get()).isNull();
    files.forEach((series, rows) -> work.write(series + ".csv", rows.toString()));
    return files.values().stream().mapToLong(rows -> rows.toString().lines().count() - 1).sum();
  }

  @Override
  public void close() {
    stopping = true;
    producer.close(Duration.ZERO);
  }

  private void play() {
    for (int i = 0; i < 2 * UNITS; i++) {
      String source = unit(i / 2);
      String target = unit((i / 2 + 1 + i % 2) % UNITS);
      row("border", source, target, 1);
      send(new DyadRecord("border", null, null, source, target, 1.0, false, null, false, null));
    }
    producer.flush();
    send(new Watermark("border", null, false));
    for (; !stopping; step++) {
      event("e" + step, 1, month());
      // An id's versions come in any order, and may move it to an earlier month.
      if (random.nextInt(4) == 0) {
        event(
            "e" + (step - random.nextInt(100)),
            2 + random.nextInt(9),
            Math.max(0, month() - random.nextInt(2)));
      }
      // Tips come by a topic of the user's own. With no id, only exactly-once processing keeps a
      // tip from counting twice.
      tip();
      if (step % 5 == 0) {
        dispute();
      }
      Failures.pause(Duration.ofMillis(20));
    }
  }

  private void event(String id, long version, int month) {
    // Each month has its hot spot.
    String unit =
        unit(
            random.nextBoolean() ? random.nextInt(UNITS) : (7 * month + random.nextInt(5)) % UNITS);
    boolean deleted = version > 1 && random.nextInt(5) == 0;
    double value = (1 + random.nextInt(30)) / 10.0;
    row("events", id, version, deleted, unit, time(month), value);
    UnitRecord record =
        new UnitRecord("events", id, time(month), unit, value, false, version, deleted, null);
    IntStream.rangeClosed(0, random.nextInt(10) / 9).forEach(copy -> send(record));
  }

  private void tip() {
    String unit = unit(random.nextInt(UNITS));
    row("tips", unit, time(month()));
    send(
        "raw.tips",
        "{\"unit\": \"%s\", \"time\": \"%s\"}".formatted(unit, time(month())).getBytes(UTF_8));
  }

  private void dispute() {
    int source = random.nextInt(UNITS);
    String target = unit((source + 1 + random.nextInt(UNITS - 1)) % UNITS);
    row("disputes", "d" + step, unit(source), target, time(month()));
    send(
        new DyadRecord(
            "disputes",
            "d" + step,
            time(month()),
            unit(source),
            target,
            null,
            false,
            null,
            false,
            null));
  }

  private void row(String series, Object... cells) {
    files
        .get(series)
        .append(Stream.of(cells).map(String::valueOf).collect(joining(",")))
        .append('\n');
  }

  private void send(SpecificRecord message) {
    send("chaos.input", Wire.encode(message));
  }

  private void send(String topic, byte[] value) {
    var unused =
        producer.send(
            new ProducerRecord<>(topic, "" + random.nextInt(), value),
            (metadata, exception) -> failure.compareAndSet(null, exception));
  }

  private int month() {
    return step / STEPS_PER_MONTH;
  }

  private static Instant time(int month) {
    return FIRST.plusMonths(month).atDay(1).atStartOfDay(ZoneOffset.UTC).toInstant();
  }

  private static String unit(int index) {
    return "U" + index;
  }
}
