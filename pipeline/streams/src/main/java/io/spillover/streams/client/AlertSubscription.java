package io.spillover.streams.client;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.spillover.schemas.Alert;
import io.spillover.streams.Failures;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.streams.wire.MessageReader;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Hands each live alert event to a receiver until it takes it. Progress is kept in a consumer
 * group, so instances share the work, and nothing is lost while the receiver or the service is
 * down.
 */
public final class AlertSubscription implements AutoCloseable, MeterBinder {
  private static final Duration FIRST_RETRY = Duration.ofMillis(250);
  private static final Duration LONGEST_RETRY = Duration.ofSeconds(30);

  private final KafkaConsumer<String, byte[]> consumer;
  private final MessageReader messages;
  private final Predicate<Alert> receiver;
  private final Consumer<String> warnings;
  private final Thread thread = new Thread(this::follow, "spillover-alerts");

  /** When the alert at the head of a partition was first refused. Others may flow meanwhile. */
  private final Map<TopicPartition, Instant> refusedSince = new ConcurrentHashMap<>();

  private volatile @Nullable Instant unreadableSince;
  private volatile boolean closed;

  /**
   * {@code receiver} returns whether it has taken the alert; it may get one twice after a crash.
   */
  public AlertSubscription(
      Study study,
      Connection connection,
      String instance,
      Predicate<Alert> receiver,
      Consumer<String> warnings) {
    this.receiver = receiver;
    messages = new MessageReader(study, connection.formats());
    this.warnings = warnings;
    consumer = connection.member(study.name() + "-webhook", instance);
    consumer.subscribe(List.of(Topic.ALERTS.in(study)));
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("spillover.webhook.failing", () -> failingSince().isPresent() ? 1 : 0)
        .description("1 while an alert cannot be delivered")
        .register(registry);
    Gauge.builder(
            "spillover.webhook.failing.since",
            () -> failingSince().map(time -> time.toEpochMilli() / 1000.0).orElse(Double.NaN))
        .description("When that began, in Unix time; NaN while all is well")
        .baseUnit("seconds")
        .register(registry);
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    Failures.uninterrupted(
        () -> {
          try {
            thread.join();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
          consumer.close(
              org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ofSeconds(2)));
        });
  }

  private Optional<Instant> failingSince() {
    return Stream.concat(refusedSince.values().stream(), Stream.ofNullable(unreadableSince))
        .min(Comparator.naturalOrder());
  }

  private void follow() {
    Duration retry = FIRST_RETRY;
    while (!closed) {
      try {
        boolean taken = deliver(consumer.poll(Duration.ofMillis(200)));
        unreadableSince = null;
        refusedSince.keySet().retainAll(consumer.assignment());
        if (taken) {
          retry = FIRST_RETRY;
        } else {
          Failures.pause(retry);
          retry = Collections.min(List.of(retry.multipliedBy(2), LONGEST_RETRY));
        }
      } catch (RuntimeException e) {
        if (!closed) {
          unreadableSince = failingSince().orElseGet(Instant::now);
          warnings.accept(
              "alerts cannot be read for the webhook ("
                  + Failures.rootMessage(e)
                  + "); trying again");
          LockSupport.parkNanos(LONGEST_RETRY.toNanos());
        }
      }
    }
  }

  /** A poll holds one message, so a refusal or a failure steps back by just that one. */
  private boolean deliver(ConsumerRecords<String, byte[]> records) {
    for (ConsumerRecord<String, byte[]> record : records) {
      TopicPartition partition = new TopicPartition(record.topic(), record.partition());
      consumer.seek(partition, record.offset());
      boolean wanted = false;
      byte[] value = messages.canonical(Topic.ALERTS, record);
      if (value != null && ResultDecoder.message(value) instanceof Alert alert && alert.getLive()) {
        wanted = true;
        if (!receiver.test(alert)) {
          refusedSince.putIfAbsent(partition, Instant.now());
          return false;
        }
      }
      refusedSince.remove(partition);
      consumer.seek(partition, record.offset() + 1);
      Map<TopicPartition, OffsetAndMetadata> next =
          Map.of(partition, new OffsetAndMetadata(record.offset() + 1));
      if (wanted) {
        consumer.commitSync(next);
      } else {
        consumer.commitAsync(next, null);
      }
    }
    return true;
  }
}
