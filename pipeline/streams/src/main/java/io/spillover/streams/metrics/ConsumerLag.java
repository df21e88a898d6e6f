package io.spillover.streams.metrics;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.TopicReader;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How far this instance's stages are behind, asked of the cluster and not of the consumer: the
 * figures then outlive a rebalance, and go on rising when a stream thread is stuck.
 */
public final class ConsumerLag implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ConsumerLag.class);
  private static final Duration INTERVAL = Duration.ofSeconds(3);
  private static final int TIMEOUT_MILLIS = 10_000;

  private final Study study;
  private final KafkaStreams streams;
  private final Admin admin;
  private final Map<String, String> stagesByTopic;
  private final Thread thread = new Thread(this::follow, "spillover-lags");
  private volatile Map<String, Long> lags = Map.of();
  private volatile boolean reachable = true;

  public ConsumerLag(
      Study study, KafkaStreams streams, Connection connection, MeterRegistry registry) {
    this.study = study;
    this.streams = streams;
    admin = connection.admin();
    stagesByTopic = InternalNames.stagesByTopic(study);
    for (String stage : stagesByTopic.values()) {
      Gauge.builder("spillover.stage.lag", () -> lags.getOrDefault(stage, 0L))
          .description("Messages that this instance's partitions of a stage have yet to commit")
          .baseUnit("records")
          .tag("stage", stage)
          .register(registry);
    }
    thread.setDaemon(true);
    thread.start();
  }

  public long total() {
    return lags.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Whether the cluster answered when it was last asked. */
  public boolean isReachable() {
    return reachable;
  }

  @Override
  public void close() {
    thread.interrupt();
    Failures.uninterrupted(() -> admin.close(Duration.ZERO));
  }

  private void follow() {
    while (!Thread.currentThread().isInterrupted()) {
      try {
        measure();
        reachable = true;
      } catch (RuntimeException e) {
        reachable = !(e instanceof org.apache.kafka.common.errors.TimeoutException);
        LOG.debug("cannot measure the lag", e);
      }
      LockSupport.parkNanos(INTERVAL.toNanos());
    }
  }

  private void measure() {
    Map<TopicPartition, OffsetAndMetadata> committed =
        Failures.await(
            admin
                .listConsumerGroupOffsets(
                    study.name(), new ListConsumerGroupOffsetsOptions().timeoutMs(TIMEOUT_MILLIS))
                .partitionsToOffsetAndMetadata());
    // In a rebalance the tasks are in flux; the last figures stand.
    if (streams.state() != KafkaStreams.State.RUNNING) {
      return;
    }
    List<TopicPartition> ours =
        streams.metadataForLocalThreads().stream()
            .flatMap(local -> local.activeTasks().stream())
            .flatMap(task -> task.topicPartitions().stream())
            .distinct()
            .toList();
    Map<String, Long> measured = new HashMap<>();
    TopicReader.offsets(admin, ours, OffsetSpec.latest())
        .forEach(
            (partition, end) -> {
              OffsetAndMetadata done = committed.get(partition);
              // A transaction's closing marker takes an offset, and may stay unread.
              long lag = Math.max(0, end - (done == null ? 0 : done.offset()) - 1);
              measured.merge(requireNonNull(stagesByTopic.get(partition.topic())), lag, Long::sum);
            });
    lags = measured;
  }
}
