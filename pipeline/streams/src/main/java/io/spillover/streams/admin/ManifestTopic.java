package io.spillover.streams.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.StoredFormat;
import io.spillover.streams.client.Connection;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The internal topic of the {@link Manifest}. It also carries the request for a repair that stops
 * all instances, and the lock under which one at a time checks and mends the topics.
 */
public final class ManifestTopic implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ManifestTopic.class);
  private static final JsonMapper JSON =
      JsonMapper.builder().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES).build();
  private static final String MANIFEST = "manifest";
  private static final String REPAIR = "repair";
  private static final String LOCK = "lock";
  private static final String NOTE = "note";
  private static final Duration RENEWAL = Duration.ofSeconds(2);

  /** A lock that is not renewed for this long, by the clock of whoever waits, has no holder. */
  private static final Duration LOCK_EXPIRY = Duration.ofSeconds(15);

  private final Connection connection;
  private final TopicPartition partition;
  private final KafkaConsumer<String, byte[]> consumer;
  private @Nullable Producer<byte[], byte[]> producer;
  private @Nullable ScheduledExecutorService renewals;
  private @Nullable Manifest manifest;
  private @Nullable Repair repair;
  private @Nullable Note note;
  private boolean locked;
  private long lockSeenAt;

  /** Why all instances must stop, and whether the stores must then be made again. */
  record Repair(String reason, boolean rebuild) {}

  /** What the next start must know of an earlier command. */
  enum Note {
    /** A start has been refused, and has said what a rebuild would lose. */
    LOSS_TOLD,
    RESTORE_BEGUN,
    RESTORED
  }

  ManifestTopic(Study study, Connection connection) {
    this.connection = connection;
    partition = new TopicPartition(InternalNames.manifestTopic(study), 0);
    consumer = connection.consumer();
    consumer.assign(List.of(partition));
  }

  /** Whether the input topic was deleted at some time, and the pipeline went on without it. */
  public static boolean wasInputReplaced(Study study, Connection connection) {
    try (ManifestTopic log = new ManifestTopic(study, connection)) {
      log.refresh();
      Manifest manifest = log.manifest();
      return manifest != null && manifest.inputEpoch() > 0;
    }
  }

  /** Reads on to the end, and returns the offset of the next message. */
  long refresh() {
    long end = requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
    connection.readTo(consumer, Map.of(partition, end), this::accept);
    return consumer.position(partition);
  }

  @Nullable Manifest manifest() {
    return manifest;
  }

  @Nullable Repair repair() {
    return repair;
  }

  /**
   * Waits for the lock, and holds it until closed. Whoever writes at the end that it read has it.
   */
  void lock() {
    while (true) {
      long end = refresh();
      if (locked && System.nanoTime() - lockSeenAt < LOCK_EXPIRY.toNanos()) {
        Failures.pause(Duration.ofMillis(200));
      } else if (write(LOCK, new byte[1]) == end) {
        break;
      }
    }
    renewals = Executors.newSingleThreadScheduledExecutor();
    var unused =
        renewals.scheduleWithFixedDelay(
            this::renew, RENEWAL.toMillis(), RENEWAL.toMillis(), TimeUnit.MILLISECONDS);
  }

  void save(Manifest next) {
    write(MANIFEST, json(next));
  }

  /** A request for a rebuild stands, whatever is asked after it. */
  void requestRepair(Repair request) {
    if (repair == null || (request.rebuild() && !repair.rebuild())) {
      write(REPAIR, json(request));
      repair = request;
    }
  }

  @Nullable Note note() {
    return note;
  }

  void note(Note next) {
    write(NOTE, next.name().getBytes(UTF_8));
  }

  void repaired() {
    if (note != null) {
      write(NOTE, null);
    }
    if (repair != null) {
      write(REPAIR, null);
    }
  }

  @Override
  public void close() {
    Failures.uninterrupted(
        () -> {
          try {
            if (renewals != null) {
              renewals.shutdownNow();
              unlock();
            }
          } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
            if (producer != null) {
              producer.close(Duration.ofSeconds(5));
            }
          }
        });
  }

  /** In turn with {@link #renew}, so that no renewal follows it. */
  private synchronized void unlock() {
    renewals = null;
    var unused = producer().send(message(LOCK, null));
  }

  private synchronized void renew() {
    if (renewals != null) {
      var unused = producer().send(message(LOCK, new byte[1]));
    }
  }

  private void accept(ConsumerRecord<String, byte[]> message) {
    byte[] value = message.value();
    try {
      switch (String.valueOf(message.key())) {
        case MANIFEST -> {
          StoredFormat.requireReadable(
              value == null ? 0 : JSON.readTree(value).path("format").asInt());
          manifest = value == null ? null : JSON.readValue(value, Manifest.class);
        }
        case REPAIR -> repair = value == null ? null : JSON.readValue(value, Repair.class);
        case NOTE ->
            note =
                Stream.of(Note.values())
                    .filter(known -> Arrays.equals(value, known.name().getBytes(UTF_8)))
                    .findAny()
                    .orElse(null);
        case LOCK -> {
          locked = value != null;
          lockSeenAt = System.nanoTime();
        }
        default -> LOG.warn("skipped a foreign message at {}/{}", partition, message.offset());
      }
    } catch (IOException e) {
      LOG.warn("skipped an unreadable message at {}/{}", partition, message.offset());
    }
  }

  private long write(String key, byte @Nullable [] value) {
    Future<RecordMetadata> sent = producer().send(message(key, value));
    producer().flush();
    return Failures.await(sent).offset();
  }

  private ProducerRecord<byte[], byte[]> message(String key, byte @Nullable [] value) {
    return new ProducerRecord<>(partition.topic(), 0, key.getBytes(UTF_8), value);
  }

  private synchronized Producer<byte[], byte[]> producer() {
    if (producer == null) {
      producer = connection.rawProducer();
    }
    return producer;
  }

  private static byte[] json(Record value) {
    try {
      return JSON.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
