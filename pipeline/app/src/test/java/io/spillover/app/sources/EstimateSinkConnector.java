package io.spillover.app.sources;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.sink.SinkConnector;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;

/**
 * A sink for Kafka Connect that prints each refit's first estimate, as the converter has parsed it.
 */
public final class EstimateSinkConnector extends SinkConnector {
  @Override
  public String version() {
    return "1";
  }

  @Override
  public void start(Map<String, String> settings) {}

  @Override
  public Class<? extends Task> taskClass() {
    return Printer.class;
  }

  @Override
  public List<Map<String, String>> taskConfigs(int most) {
    return List.of(Map.of());
  }

  @Override
  public void stop() {}

  @Override
  public ConfigDef config() {
    return new ConfigDef();
  }

  public static final class Printer extends SinkTask {
    @Override
    public String version() {
      return "1";
    }

    @Override
    public void start(Map<String, String> settings) {}

    @Override
    public void put(Collection<SinkRecord> records) {
      for (SinkRecord record : records) {
        if (record.value() instanceof Map<?, ?> refit
            && refit.get("coefficients") instanceof List<?> terms
            && !terms.isEmpty()) {
          System.out.printf(
              Locale.ROOT,
              "sink %s %.4f%n",
              record.key(),
              (Double) ((Map<?, ?>) terms.get(0)).get("estimate"));
        }
      }
    }

    @Override
    public void stop() {}
  }
}
