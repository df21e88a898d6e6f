package io.spillover.benchmarks.pipeline;

import org.apache.kafka.clients.admin.Admin;
import java.util.stream.Collectors;
import io.spillover.streams.Failures;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.admin.OffsetSpec;
import java.nio.file.Path;
import java.io.PrintStream;
import org.apache.kafka.common.TopicPartition;

/**
 * How fast a backlog goes through ledger and tables, beside a pass-through of the same records. Each
 * is a new process, timed from its first commit to its last.
 */
public final class IngestionBenchmark {
  private static final int MONTHS = 50;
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
        IngestionBenchmark benchmark = new IngestionBenchmark(bench, broker, admin, records);
        benchmark.fill("plain");
        benchmark.fill("sampling");
        // The first warms the broker, for all that follow.
        benchmark.passThrough("warming");
        double yardstick = benchmark.passThrough("copy");
        double plain = benchmark.pipeline("plain", "");
        double sampling = benchmark.pipeline("sampling", SAMPLER);
        out.printf(Locale.ROOT, "Ingestion of %,d records, 5%% of them corrections%n", records);
        out.printf(Locale.ROOT, "  pass-through        %,9.0f records/s%n", yardstick);
        out.printf(Locale.ROOT, "  ledger and tables   %,9.0f records/s, %.2f of the pass-through%n", plain, plain / yardstick);
        out.printf(Locale.ROOT, "  beside a sampler    %,9.0f records/s, %.2f of that%n", sampling, sampling / plain);
      }
    }
  }

  private void fill(String study) {
    create(study + ".input");
    try (EventFeed feed = new EventFeed(broker, study)) {
      feed.sendWorld();
      for (long record = 0; record < records; record++) {
        feed.sendEvent((int) (record * MONTHS / records), records);
      }
    }
  }

  private double passThrough(String name) throws IOException {
    create(name);
    Process process = bench.start(PassThrough.class, broker, "plain.input", name, bench.path(name).toString());
    double rate = rate(process, name, "plain.input", List.of());
    process.destroyForcibly().onExit().join();
    return rate;
  }

  private double pipeline(String name, String rest) throws IOException {
    Path study = bench.write(name + ".yaml", EventFeed.study(name, rest));
    Running service = new Running(bench, study, broker);
    double rate = rate(service.process(), name, name + ".input", List.of(name + "-ledger-repartition", name + "-tables-repartition"));
    if (service.metric("spillover_records_in_total{series=\"events\"}") != records
        || (!rest.isEmpty() && service.metric("spillover_fit_progress") == 0)) {
      throw new IllegalStateException("the run did not do what it measures:\n" + bench.output(service.process()));
    }
    Bench.stop(service.process());
    return rate;
  }

  /** What is committed of the input at the start is left out, though later stages still have it to do. */
  private double rate(Process process, String group, String input, List<String> later) {
    Map<TopicPartition, Long> ends = ends(input);
    bench.await(process, () -> !committed(group).isEmpty());
    long start = System.nanoTime();
    long left = lag(ends, committed(group));
    bench.await(process, () -> lag(ends, committed(group)) == 0);
    for (String topic : later) {
      Map<TopicPartition, Long> written = ends(topic);
      bench.await(process, () -> lag(written, committed(group)) == 0);
    }
    return left / ((System.nanoTime() - start) / 1e9);
  }

  /** A transaction's closing marker takes an offset, and may stay unread. */
  private static long lag(Map<TopicPartition, Long> ends, Map<TopicPartition, OffsetAndMetadata> committed) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - 1 - committed.getOrDefault(end.getKey(), new OffsetAndMetadata(0)).offset()))
        .sum();
  }

  private Map<TopicPartition, OffsetAndMetadata> committed(String group) {
    return Failures.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
  }

  private Map<TopicPartition, Long> ends(String topic) {
    Map<TopicPartition, OffsetSpec> latest =
        IntStream.range(0, Bench.PARTITIONS).boxed()
            .collect(Collectors.toMap(index -> new TopicPartition(topic, index), index -> OffsetSpec.latest()));
    return Failures.await(admin.listOffsets(latest).all()).entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, end -> end.getValue().offset()));
  }

  private void create(String topic) {
    Failures.await(admin.createTopics(List.of(new NewTopic(topic, Bench.PARTITIONS, (short) 1).configs(Map.of("retention.ms", "-1")))).all());
  }
}
