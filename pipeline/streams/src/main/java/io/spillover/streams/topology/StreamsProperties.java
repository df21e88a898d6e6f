package io.spillover.streams.topology;

import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.store.BoundedRocksDb;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The properties that Kafka Streams is started with. */
public final class StreamsProperties {
  /** Our defaults; the user's Kafka properties override them. */
  public static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, "100"),
          Map.entry(StreamsConfig.POLL_MS_CONFIG, "10"),
          // Every task has one partition, so there is none to wait for, and asking is costly.
          Map.entry(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, "-1"),
          Map.entry(
              StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class.getName()),
          // Without it a crash wipes the local stores, which must then be restored in full.
          Map.entry(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, "true"),
          // A new instance copies its share of the stores first, and takes it over at the next of
          // these.
          Map.entry(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, "60000"),
          Map.entry(StreamsConfig.MAX_WARMUP_REPLICAS_CONFIG, "16"),
          // The open transaction of an instance that is gone holds up all readers for this long.
          Map.entry(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "20000"),
          Map.entry(ProducerConfig.BATCH_SIZE_CONFIG, "262144"),
          Map.entry(ProducerConfig.LINGER_MS_CONFIG, "50"),
          Map.entry(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, "20000"),
          Map.entry(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "100"));

  private StreamsProperties() {}

  static Properties of(Study study, PipelineSettings settings, Path stateDirectory) {
    Properties properties = new Properties();
    properties.putAll(DEFAULTS);

    // A static member takes up its tasks at once after a crash, with no wait for its old session.
    properties.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, settings.instance());
    properties.putAll(settings.connection().settings());
    SafeStreams.addSettings(properties);
    properties.put(
        StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, settings.connection().bootstrapServers());
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, study.name());
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());
    return properties;
  }
}
