package io.spillover.examples;

import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends a month of incidents to the example study, corrects one, withdraws one, and closes it. */
public final class SendRecords {
  private SendRecords() {}

  public static void main(String[] arguments) throws ExecutionException, InterruptedException {
    if (arguments.length != 2) {
      System.err.println("Usage: SendRecords.java BOOTSTRAP_SERVERS YYYY-MM");
      System.exit(2);
    }
    YearMonth month = YearMonth.parse(arguments[1]);
    List<UnitRecord> records =
        List.of(
            incident(month, 1, 1, "bay", 2).build(),
            incident(month, 2, 1, "bay", 1).build(),
            incident(month, 3, 1, "glen", 7).build(),
            incident(month, 4, 1, "moor", 5).build(),
            incident(month, 3, 2, "glen", 4).build(),
            incident(month, 4, 2, "moor", 5).setDeleted(true).build());
    try (Producer<String, byte[]> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", arguments[0]),
            new StringSerializer(),
            new ByteArraySerializer())) {
      for (Future<RecordMetadata> sent : records.stream().map(r -> send(producer, r)).toList()) {
        sent.get();
      }
      // Only now: a watermark must not overtake the records that it speaks for.
      Instant end = start(month.plusMonths(1));
      send(producer, Watermark.newBuilder().setSeries("incidents").setTime(end).build()).get();
    }
    System.out.println("Sent " + records.size() + " records and closed " + month);
  }

  /** With an id, a record counts once however often it is sent. */
  private static UnitRecord.Builder incident(
      YearMonth month, int number, long version, String unit, double value) {
    return UnitRecord.newBuilder()
        .setSeries("incidents")
        .setId(month + "-" + number)
        .setVersion(version)
        .setTime(start(month))
        .setUnit(unit)
        .setValue(value);
  }

  private static Future<RecordMetadata> send(
      Producer<String, byte[]> producer, SpecificRecord message) {
    return producer.send(new ProducerRecord<>("example.input", Wire.encode(message)));
  }

  private static Instant start(YearMonth month) {
    return month.atDay(1).atStartOfDay(ZoneOffset.UTC).toInstant();
  }
}
