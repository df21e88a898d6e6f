package io.spillover.streams;

/** A message for the input topic, with its Kafka timestamp. */
public record SentMessage(byte[] value, long time) {}
