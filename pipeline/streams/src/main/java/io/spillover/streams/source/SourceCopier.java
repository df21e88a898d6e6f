package io.spillover.streams.source;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.SourceOffsets;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;

/**
 * Keeps each series' own topic copied into the input, on a thread for each. The instances of a
 * study form a group for each series, in which one copies and the others stand by.
 */
public final class SourceCopier implements AutoCloseable {
  private static final Duration CHECK = Duration.ofSeconds(3);
  private static final Duration RETRY = Duration.ofSeconds(1);

  private final ExecutorService threads =
      Executors.newCachedThreadPool(work -> new Thread(work, "spillover-source"));

  /**
   * What is to be copied, and where to.
   *
   * @param instance names this instance, the same after a restart
   * @param returns whether the instance keeps its place in the group when it stops
   * @param inputId Kafka's id of the input topic
   * @param lost is told how many messages were deleted before they were read
   * @param lag is told how many offsets are not yet copied, or NaN if that cannot be learnt
   */
  public record Task(
      Study study,
      Series series,
      Connection connection,
      String instance,
      boolean returns,
      String inputId,
      int inputPartitions,
      Consumer<String> warnings,
      LongConsumer lost,
      DoubleConsumer lag) {
    String topic() {
      return requireNonNull(series.topic()).name();
    }
  }

  public SourceCopier(List<Task> tasks) {
    tasks.forEach(task -> threads.execute(() -> run(task)));
  }

  @Override
  public void close() {
    threads.shutdownNow();
    Failures.uninterrupted(
        () -> {
          try {
            threads.awaitTermination(15, TimeUnit.SECONDS);
          } catch (InterruptedException e) {
            throw Failures.cancelled(e);
          }
        });
  }

  /** Any failure starts again from what was committed. One that repeats is told once. */
  private void run(Task task) {
    String told = "";
    while (!threads.isShutdown()) {
      String problem;
      try (Admin admin = task.connection().admin()) {
        Optional<TopicDescription> topic = SourceOffsets.describe(admin, task.topic());
        topic.ifPresent(found -> follow(task, admin, found));
        problem = topic.isPresent() ? "" : "it does not exist; create it, or correct 'topic'";
      } catch (RuntimeException e) {
        problem =
            Failures.rootMessage(e)
                + (Failures.isAuthorizationFailure(e)
                    ? "; grant the ACLs of docs/how-to/deploy-and-secure.md"
                    : "; trying again");
      }
      if (!problem.isEmpty() && !threads.isShutdown()) {
        task.lag().accept(Double.NaN);
        if (!problem.equals(told)) {
          task.warnings()
              .accept(
                  "series '%s' cannot read the topic %s: %s"
                      .formatted(task.series().name(), task.topic(), problem));
        }
        LockSupport.parkNanos(RETRY.toNanos());
      }
      told = problem;
    }
  }

  /** Returns once the topic is gone or another. */
  private void follow(Task task, Admin admin, TopicDescription topic) {
    KafkaConsumer<byte[], byte[]> consumer = task.connection().rawConsumer(consumerSettings(task));
    AtomicLong assignments = new AtomicLong();
    AtomicLong nextCheck = new AtomicLong();
    BooleanSupplier isSame =
        () -> {
          if (System.currentTimeMillis() < nextCheck.get()) {
            return true;
          }
          SourceOffsets.ends(admin, task.series())
              .ifPresent(
                  ends ->
                      task.lag()
                          .accept(
                              (double)
                                  SourceOffsets.lag(admin, task.study(), task.series(), ends)));
          boolean same =
              SourceOffsets.describe(admin, task.topic())
                  .filter(now -> now.topicId().equals(topic.topicId()))
                  .isPresent();
          nextCheck.set(same ? System.currentTimeMillis() + CHECK.toMillis() : 0);
          return same;
        };
    try {
      consumer.subscribe(List.of(topic.name()), new PauseOnAssignment(consumer, assignments));
      while (!threads.isShutdown() && isSame.getAsBoolean()) {
        if (consumer.assignment().isEmpty()) {
          consumer.poll(Duration.ofMillis(50));
        } else {
          copy(new TopicCopy(task, consumer, topic.topicId().toString(), assignments::get), isSame);
        }
      }
    } finally {
      CloseOptions.GroupMembershipOperation leaving =
          threads.isShutdown() && !task.returns()
              ? CloseOptions.GroupMembershipOperation.LEAVE_GROUP
              : CloseOptions.GroupMembershipOperation.REMAIN_IN_GROUP;
      Failures.uninterrupted(
          () ->
              consumer.close(
                  CloseOptions.timeout(Duration.ofSeconds(2))
                      .withGroupMembershipOperation(leaving)));
    }
  }

  private void copy(TopicCopy copy, BooleanSupplier isSame) {
    try (copy) {
      copy.start();
      while (!threads.isShutdown() && isSame.getAsBoolean()) {
        if (!copy.step()) {
          return;
        }
      }
    } catch (OffsetOutOfRangeException e) {
      // Starting again finds what was deleted, and reports it.
    }
  }

  private static Map<String, String> consumerSettings(Task task) {
    return Map.of(
        ConsumerConfig.GROUP_ID_CONFIG, InternalNames.source(task.study(), task.series()),
        ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, task.instance(),
        ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, WholeTopicAssignor.class.getName(),
        ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none",
        ConsumerConfig.METADATA_MAX_AGE_CONFIG, Long.toString(CHECK.toMillis()),
        ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
            task.connection()
                .settings()
                .getOrDefault(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, "20000"),
        ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "5000");
  }

  /** Nothing is fetched until {@link TopicCopy#start} has found where to go on. */
  private record PauseOnAssignment(KafkaConsumer<byte[], byte[]> consumer, AtomicLong assignments)
      implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      assignments.addAndGet(partitions.size());
      consumer.pause(partitions);
      partitions.forEach(partition -> consumer.seek(partition, 0));
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      // What was not committed is read again by the next owner.
    }
  }
}
