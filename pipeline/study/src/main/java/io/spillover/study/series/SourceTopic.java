package io.spillover.study.series;

import java.nio.file.Path;
import java.util.List;

/**
 * A topic of the user's own that a series reads.
 *
 * @param schemas the files of Avro schemas; with none, Avro names its schema in a registry
 * @param mapping a digest of the series' keys that decide which records a message gives
 */
public record SourceTopic(String name, Format format, List<Path> schemas, String mapping) {
  /** The name by which a series reads a message's Kafka key. */
  public static final String KEY = "$key";

  /** How its values are written. */
  public enum Format {
    JSON,
    AVRO
  }
}
