package io.spillover.streams.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.streams.Topic;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.jspecify.annotations.Nullable;

/**
 * Where a stage sends a message.
 *
 * @param topic null for the next stage
 * @param partitionHash the partition, modulo their number
 * @param key what is written as the message's key
 */
public record Destination(@Nullable Topic topic, int partitionHash, String key) {
  private static final Destination ARRIVED = nextStage(0);

  /** Writes the key. No stage reads one: the input's keys mean nothing, and ours are empty. */
  public static Serde<Destination> serde() {
    return Serdes.serdeFrom(
        (topic, destination) -> destination.key().getBytes(UTF_8), (topic, bytes) -> ARRIVED);
  }

  /** Uses so many of each topic's partitions, so that keys stay put when a topic gains more. */
  @SuppressWarnings("removal")
  public // The interface's only abstract method is the deprecated one.
  static StreamPartitioner<Destination, byte[]> partitioner(ToIntFunction<String> inUse) {
    return (topic, destination, value, partitions) ->
        Optional.of(
            Set.of(
                Math.floorMod(
                    destination.partitionHash(), Math.min(partitions, inUse.applyAsInt(topic)))));
  }

  public static Destination nextStage(int partitionHash) {
    return new Destination(null, partitionHash, "");
  }
}
