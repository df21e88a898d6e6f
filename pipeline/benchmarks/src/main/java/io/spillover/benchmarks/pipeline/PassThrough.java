package io.spillover.benchmarks.pipeline;

import io.spillover.streams.topology.StreamsProperties;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/** The yardstick: Kafka Streams copying bytes from one topic to another, exactly once. */
public final class PassThrough {
  private PassThrough() {}

  /**
   * Takes the broker's address, the two topics and a state directory. Its settings are the
   * pipeline's.
   */
  public static void main(String[] arguments) {
    Properties properties = new Properties();
    properties.putAll(StreamsProperties.DEFAULTS);
    properties.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, arguments[0]);
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, arguments[2]);
    properties.put(StreamsConfig.STATE_DIR_CONFIG, arguments[3]);
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(arguments[1], Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
        .to(arguments[2], Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
    new KafkaStreams(builder.build(), properties).start();
  }
}
