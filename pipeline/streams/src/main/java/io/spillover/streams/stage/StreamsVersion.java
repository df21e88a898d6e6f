package io.spillover.streams.stage;

import io.spillover.study.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.streams.KafkaStreams;

/** Refuses a Kafka Streams library that {@link CommitHook} was not tested with. */
public final class StreamsVersion {
  /** Add a version only once the tests with a broker, and the fault test, have passed with it. */
  static final List<String> TESTED = List.of("4.4.0");

  private StreamsVersion() {}

  /** Checks the library on the class path. The brokers' version does not matter. */
  public static void requireTested() {
    requireTested(onClassPath());
  }

  static void requireTested(String version) {
    if (!TESTED.contains(version)) {
      throw new UserError(
          ("the Kafka Streams library on the class path has version %s, and Spillover was tested"
               + " only with %s; another could lose records at a commit, so use the jars that came"
               + " with Spillover")
              .formatted(version, String.join(" and ", TESTED)));
    }
  }

  static String onClassPath() {
    Properties properties = new Properties();
    try (InputStream file =
        KafkaStreams.class.getResourceAsStream("/kafka/kafka-streams-version.properties")) {
      if (file != null) {
        properties.load(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return properties.getProperty("version", "unknown").strip();
  }
}
