package io.spillover.app.files.cells;

import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** The types by which Avro, Kafka Connect and Debezium mark a whole number as a time. */
public final class LogicalTimes {
  private LogicalTimes() {}

  /**
   * The time as a cell; null if the type is none of them. A local time is taken for UTC.
   *
   * @throws java.time.DateTimeException if it is out of all range
   */
  public static @Nullable String text(String type, long ticks) {
    return switch (type) {
      case "date", "org.apache.kafka.connect.data.Date", "io.debezium.time.Date" ->
          LocalDate.ofEpochDay(ticks).toString();
      case "timestamp-millis",
          "local-timestamp-millis",
          "org.apache.kafka.connect.data.Timestamp",
          "io.debezium.time.Timestamp" ->
          Instant.ofEpochMilli(ticks).toString();
      case "timestamp-micros", "local-timestamp-micros", "io.debezium.time.MicroTimestamp" ->
          Instant.EPOCH.plus(ticks, ChronoUnit.MICROS).toString();
      case "timestamp-nanos", "local-timestamp-nanos", "io.debezium.time.NanoTimestamp" ->
          Instant.EPOCH.plusNanos(ticks).toString();
      default -> null;
    };
  }
}
