package io.spillover.streams;

/** A message for the input topic, with its Kafka timestamp, and its partition once it has one. */
public record SentMessage(byte[] value, long time, int partition) {
  public SentMessage(byte[] value, long time) {
    this(value, time, 0);
  }
}
