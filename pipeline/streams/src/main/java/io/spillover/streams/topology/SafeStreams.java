package io.spillover.streams.topology;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;

/**
 * Kafka Streams without a gauge that can crash the JVM. In 4.4.0 a transactional store's {@code
 * uncommitted-bytes} reads a native write batch, with no lock, that every commit frees.
 */
final class SafeStreams extends KafkaStreams {

  SafeStreams(Topology topology, Properties properties) {
    super(topology, properties);
  }

  /** Keeps the two other readers of metrics, JMX and the push to brokers, from the gauge. */
  static void addSettings(Properties properties) {
    properties.merge(
        "metrics.jmx.exclude",
        "kafka\\.streams:type=stream-state-metrics,.*",
        (users, ours) -> users + "|" + ours);
    properties.put("enable.metrics.push", "false");
  }

  @Override
  public Map<MetricName, ? extends Metric> metrics() {
    Map<MetricName, Metric> safe = new LinkedHashMap<>(super.metrics());
    safe.keySet().removeIf(metric -> metric.name().startsWith("uncommitted-bytes"));
    return safe;
  }
}
