package io.spillover.streams.wire;

/**
 * How a message's value names its schema. The binary record that follows is the same in all but
 * JSON.
 */
public enum WireFormat {
  /** The bytes C3 01 and the schema's fingerprint. */
  SINGLE_OBJECT,
  /** The byte 0 and the schema's id in a registry. */
  CONFLUENT,
  /** Nothing; a Kafka header may name the schema. */
  PLAIN,
  /** For results only: the record as JSON, and a Kafka header that names the schema. */
  JSON
}
