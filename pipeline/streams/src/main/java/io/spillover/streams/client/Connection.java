package io.spillover.streams.client;

import io.spillover.streams.Failures;
import io.spillover.streams.wire.Formats;
import io.spillover.study.UserError;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * How to reach a cluster.
 *
 * @param settings the user's Kafka properties, which override ours, less the {@link
 *     ReservedSettings}; they may hold secrets
 */
public record Connection(String bootstrapServers, Map<String, String> settings, Formats formats) {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration READ_TIMEOUT = Duration.ofMinutes(3);

  public Connection {
    settings = ReservedSettings.removeFrom(settings, warning -> {});
  }

  public Connection(String bootstrapServers, Map<String, String> settings) {
    this(bootstrapServers, settings, Formats.DEFAULT);
  }

  @Override
  public String toString() {
    return bootstrapServers;
  }

  /** A client for a cluster that answers. */
  public Admin admin() {
    Admin admin = create(() -> Admin.create(properties(Map.of(), AdminClientConfig.configNames())));
    try {
      DescribeClusterOptions options = new DescribeClusterOptions();
      if (!settings.containsKey(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG)) {
        options.timeoutMs((int) CONNECT_TIMEOUT.toMillis());
      }
      admin.describeCluster(options).clusterId().get();
      return admin;
    } catch (ExecutionException e) {
      admin.close(Duration.ZERO);
      if (e.getCause() instanceof AuthenticationException) {
        throw new UserError(
            "the Kafka broker at "
                + this
                + " and this client do not accept each other ("
                + Failures.rootMessage(e)
                + "); check the certificates and the credentials in --kafka-config",
            e);
      }
      String cause =
          e.getCause() instanceof RetriableException ? "" : " (" + Failures.rootMessage(e) + ")";
      throw new UserError(
          "no Kafka broker answers at "
              + this
              + cause
              + "; start 'spillover run' first, or check --kafka-port, --bootstrap-servers and"
              + " --kafka-config",
          e);
    } catch (InterruptedException e) {
      admin.close(Duration.ZERO);
      throw Failures.cancelled(e);
    }
  }

  /** A producer that puts messages into their topic's wire format. */
  public Producer<String, byte[]> producer() {
    return producer(new StringSerializer(), formats.serializer(), Map.of());
  }

  /** A producer for the internal topics. */
  public Producer<byte[], byte[]> rawProducer() {
    return rawProducer(Map.of());
  }

  /** The same, with further defaults. */
  public Producer<byte[], byte[]> rawProducer(Map<String, String> defaults) {
    return producer(new ByteArraySerializer(), new ByteArraySerializer(), defaults);
  }

  private <K> Producer<K, byte[]> producer(
      Serializer<K> keys, Serializer<byte[]> values, Map<String, String> defaults) {
    Map<String, String> ours =
        new HashMap<>(
            Map.of(
                ProducerConfig.BATCH_SIZE_CONFIG, "262144", ProducerConfig.LINGER_MS_CONFIG, "20"));
    ours.putAll(defaults);
    return create(
        () -> new KafkaProducer<>(properties(ours, ProducerConfig.configNames()), keys, values));
  }

  /** Polls until a consumer has passed some offsets, waiting for transactions that are open. */
  public <K> void readTo(
      KafkaConsumer<K, byte[]> consumer,
      Map<TopicPartition, Long> ends,
      Consumer<ConsumerRecord<K, byte[]>> receiver) {
    long remaining = Long.MAX_VALUE;
    Instant deadline = Instant.MAX;
    while (true) {
      long left =
          ends.entrySet().stream()
              .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
              .sum();
      if (left == 0) {
        return;
      }
      if (left < remaining) {
        remaining = left;
        deadline = Instant.now().plus(READ_TIMEOUT);
      } else if (Instant.now().isAfter(deadline)) {
        throw new UserError(
            "nothing has come from %s for %d minutes; check that the broker is up"
                .formatted(this, READ_TIMEOUT.toMinutes()));
      }
      consumer.poll(Duration.ofMillis(50)).forEach(receiver);
    }
  }

  /** A consumer of committed messages that belongs to no group. */
  public KafkaConsumer<String, byte[]> consumer() {
    return consumer(Map.of());
  }

  /** A static member of a group, which takes one message at a time and commits by hand. */
  KafkaConsumer<String, byte[]> member(String group, String instance) {
    return consumer(
        Map.of(
            ConsumerConfig.GROUP_ID_CONFIG,
            group,
            ConsumerConfig.GROUP_INSTANCE_ID_CONFIG,
            instance,
            ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
            "1"));
  }

  /** A consumer of a user's topic, whose keys need not be text. */
  public KafkaConsumer<byte[], byte[]> rawConsumer(Map<String, String> fixed) {
    return consumer(new ByteArrayDeserializer(), fixed);
  }

  /** A producer as {@link #producer()}, with further defaults, that writes in transactions. */
  public Producer<String, byte[]> transactionalProducer(String id, Map<String, String> defaults) {
    Map<String, String> all = new HashMap<>(defaults);
    all.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, id);
    return producer(new StringSerializer(), formats.serializer(), all);
  }

  private KafkaConsumer<String, byte[]> consumer(Map<String, String> fixed) {
    return consumer(new StringDeserializer(), fixed);
  }

  private <K> KafkaConsumer<K, byte[]> consumer(Deserializer<K> keys, Map<String, String> fixed) {
    Map<String, String> ours =
        Map.of(
            ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
            "false",
            ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
            "100");
    Properties properties = properties(ours, ConsumerConfig.configNames());
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");

    properties.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    properties.putAll(fixed);
    return create(() -> new KafkaConsumer<>(properties, keys, new ByteArrayDeserializer()));
  }

  /** Ours, then those of the user's that this kind of client knows, then the address. */
  Properties properties(Map<String, String> ours, Set<String> known) {
    Properties properties = new Properties();
    properties.putAll(ours);
    settings.forEach(
        (key, value) -> {
          if (known.contains(key) || key.startsWith("config.providers")) {
            properties.put(key, value);
          }
        });
    properties.put(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
    return properties;
  }

  public <T> T create(Supplier<T> client) {
    try {
      return client.get();
    } catch (KafkaException e) {
      throw new UserError(
          "cannot set up a Kafka client for "
              + this
              + ": "
              + Failures.rootMessage(e)
              + "; check --bootstrap-servers and --kafka-config",
          e);
    }
  }
}
