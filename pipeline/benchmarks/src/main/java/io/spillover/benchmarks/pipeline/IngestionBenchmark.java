package io.spillover.benchmarks.pipeline;

import io.spillover.streams.Failures;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * How fast a backlog goes through ledger and tables, beside a pass-through of the same records. A
 * backlog is written in one transaction, so it appears all at once; the time runs from that commit
 * to the last stage's. A process's first backlog also pays for compiling its code.
 */
public final class IngestionBenchmark {
  private static final int MONTHS = 50;
  private static final String JSON_SERIES =
      "  raw: {shape: unit, kind: sum, topic: fed.raw, format: json, id: id, version: version,"
          + " time: time, unit: place.unit}\n";
  private static final String SAMPLER =
      """
      from: 2000-01
      to: 2000-01
      models:
        endless: {estimator: od-probit, formula: dispute ~ origin(size), weights: border, draws: 1000, burn_in: 1000000}
      """;

  private final Bench bench;
  private final String broker;
  private final Admin admin;
  private final int records;

  private IngestionBenchmark(Bench bench, String broker, Admin admin, int records) {
    this.bench = bench;
    this.broker = broker;
    this.admin = admin;
    this.records = records;
  }

  public static void run(int records, PrintStream out) throws IOException {
    try (Bench bench = new Bench()) {
      String broker = bench.broker();
      try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
        new IngestionBenchmark(bench, broker, admin, records).measure(out);
      }
    }
  }

  private void measure(PrintStream out) throws IOException {
    create("copied.input");
    create("copy");
    Process copier =
        bench.start(
            PassThrough.class, broker, "copied.input", "copy", bench.path("copy").toString());
    double[] copied = new double[2];
    try (EventFeed feed = new EventFeed(broker, "copied")) {
      feed.sendWorld();
      bench.await(copier, () -> !committed("copy").isEmpty());
      Arrays.setAll(copied, round -> rate(feed, round, copier, "copy", List.of("copied.input")));
    }
    copier.destroyForcibly().onExit().join();

    create("fed.raw");
    Running service =
        new Running(
            bench,
            bench.write("study.yaml", EventFeed.study("fed", JSON_SERIES + SAMPLER)),
            broker);
    List<String> topics = List.of("fed.input", "fed-ledger-repartition", "fed-tables-repartition");
    double[] fed = new double[3];
    double[] json = new double[2];
    try (EventFeed feed = new EventFeed(broker, "fed")) {
      fed[0] = rate(feed, 0, service.process(), "fed", topics);
      fed[1] = rate(feed, 1, service.process(), "fed", topics);
      feed.sendJson(true);
      Arrays.setAll(
          json,
          round ->
              rate(
                  feed,
                  round,
                  service.process(),
                  "fed",
                  Stream.concat(Stream.of("fed.raw"), topics.stream()).toList()));
      feed.sendJson(false);
      // The model has been waiting for these.
      feed.sendWorld();
      bench.await(service.process(), () -> service.metric("spillover_fit_progress") > 0);
      fed[2] = rate(feed, 2, service.process(), "fed", topics);
    }
    if (service.metric("spillover_records_in_total{series=\"events\"}") != 3.0 * records
        || service.metric("spillover_records_in_total{series=\"raw\"}") != 2.0 * records
        || service.metric("spillover_fit_progress") == 0) {
      throw new IllegalStateException(
          "the run did not do what it measures:\n" + bench.output(service.process()));
    }
    Bench.stop(service.process());
    out.printf(
        Locale.ROOT,
        "Backlogs of %,d records, 5%% of them corrections; records a second%n",
        records);
    for (int round = 0; round < 2; round++) {
      out.printf(
          Locale.ROOT,
          "  %-6s pass-through %,9.0f, ledger and tables %,9.0f: %.2f%n",
          round == 0 ? "first" : "second",
          copied[round],
          fed[round],
          fed[round] / copied[round]);
    }
    out.printf(
        Locale.ROOT,
        "  third, beside a sampler %,9.0f: %.2f of the second%n",
        fed[2],
        fed[2] / fed[1]);
    out.printf(
        Locale.ROOT,
        "  a topic of JSON %,9.0f, and then %,9.0f: %.2f of the second%n",
        json[0],
        json[1],
        json[1] / fed[1]);
  }

  /** {@code topics} are those that the group reads, in their order. */
  private double rate(
      EventFeed feed, int round, Process process, String group, List<String> topics) {
    feed.atOnce(
        () -> {
          for (long record = 0; record < records; record++) {
            feed.sendEvent(round * MONTHS + (int) (record * MONTHS / records), records);
          }
        });
    long start = System.nanoTime();
    for (String topic : topics) {
      Map<TopicPartition, Long> written = ends(topic);
      String reader = topic.endsWith(".raw") ? group + "-source-raw" : group;
      bench.await(process, () -> lag(written, committed(reader)) == 0);
    }
    return records / ((System.nanoTime() - start) / 1e9);
  }

  /** A transaction's closing marker takes an offset, and may stay unread; so may an empty one's. */
  private static long lag(
      Map<TopicPartition, Long> ends, Map<TopicPartition, OffsetAndMetadata> committed) {
    return ends.entrySet().stream()
        .mapToLong(
            end ->
                Math.max(
                    0,
                    end.getValue()
                        - 2
                        - committed.getOrDefault(end.getKey(), new OffsetAndMetadata(0)).offset()))
        .sum();
  }

  private Map<TopicPartition, OffsetAndMetadata> committed(String group) {
    return Failures.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
  }

  private Map<TopicPartition, Long> ends(String topic) {
    Map<TopicPartition, OffsetSpec> latest =
        IntStream.range(0, Bench.PARTITIONS)
            .boxed()
            .collect(
                Collectors.toMap(
                    index -> new TopicPartition(topic, index), index -> OffsetSpec.latest()));
    return Failures.await(admin.listOffsets(latest).all()).entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, end -> end.getValue().offset()));
  }

  private void create(String topic) {
    Failures.await(
        admin
            .createTopics(
                List.of(
                    new NewTopic(topic, Bench.PARTITIONS, (short) 1)
                        .configs(Map.of("retention.ms", "-1"))))
            .all());
  }
}
