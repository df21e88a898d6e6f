package io.spillover.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.jspecify.annotations.Nullable;

/**
 * Where a stage sends a message.
 *
 * @param topic null for the next stage
 * @param spread the partition, modulo their number
 * @param key what is written as the message's key
 */
record Route(@Nullable Topic topic, int spread, String key) {
  private static final Route ARRIVED = next(0);

  /** Writes the key. No stage reads one: the input's keys mean nothing, and ours are empty. */
  static Serde<Route> serde() {
    return Serdes.serdeFrom(
        (topic, route) -> route.key().getBytes(UTF_8), (topic, bytes) -> ARRIVED);
  }

  @SuppressWarnings("removal") // The interface's only abstract method is the deprecated one.
  static StreamPartitioner<Route, byte[]> partitioner() {
    return (topic, route, value, partitions) ->
        Optional.of(Set.of(Math.floorMod(route.spread(), partitions)));
  }

  static Route next(int spread) {
    return new Route(null, spread, "");
  }
}
