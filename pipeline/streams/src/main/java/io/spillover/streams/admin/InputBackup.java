package io.spillover.streams.admin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.streams.Failures;
import io.spillover.streams.Markers;
import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.TopicReader;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Copies a study's input topic to an Avro container file and back. All else follows from the input.
 * Each message keeps its partition, its order there, its timestamp, its key and its headers, since
 * these rank records and name their schemas.
 */
public final class InputBackup {
  private static final String FORMAT_KEY = "spillover.backup.format";
  private static final String PARTITIONS_KEY = "spillover.backup.partitions";
  private static final long FORMAT = 1;
  private static final Schema HEADER =
      SchemaBuilder.record("Header")
          .fields()
          .requiredString("key")
          .optionalBytes("value")
          .endRecord();
  private static final Schema MESSAGE =
      SchemaBuilder.record("InputMessage")
          .fields()
          .requiredInt("partition")
          .requiredLong("timestamp")
          .optionalString("key")
          .optionalBytes("value")
          .name("headers")
          .type()
          .array()
          .items(HEADER)
          .noDefault()
          .endRecord();

  /** A broker limits a message's size as compressed, and a backup holds it uncompressed. */
  private static final Map<String, String> LARGE_MESSAGES =
      Map.of(
          ProducerConfig.COMPRESSION_TYPE_CONFIG, "gzip",
          ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Integer.toString(100 << 20),
          ProducerConfig.BUFFER_MEMORY_CONFIG, Integer.toString(128 << 20));

  private InputBackup() {}

  /** Returns the number of messages. The file appears whole or not at all. */
  public static long write(
      Study study, Connection connection, Path file, Consumer<String> warnings) {
    Path partial = file.resolveSibling("." + file.getFileName() + ".partial");
    AtomicLong count = new AtomicLong();
    try (Admin admin = connection.admin();
        KafkaConsumer<String, byte[]> consumer = connection.consumer()) {
      List<TopicPartition> partitions = TopicReader.partitions(admin, study, List.of(Topic.INPUT));
      if (TopicReader.offsets(admin, partitions, OffsetSpec.earliest()).values().stream()
          .anyMatch(start -> start > 0)) {
        warnings.accept(
            "the oldest records of "
                + Topic.INPUT.in(study)
                + " have expired, so results that are made from this backup will lack them");
      }
      try (DataFileWriter<GenericRecord> out =
          new DataFileWriter<>(new GenericDatumWriter<>(MESSAGE))) {
        out.setCodec(CodecFactory.deflateCodec(1))
            .setMeta(FORMAT_KEY, FORMAT)
            .setMeta(PARTITIONS_KEY, partitions.size())
            .create(MESSAGE, partial.toFile());
        consumer.assign(partitions);
        connection.readTo(
            consumer,
            TopicReader.offsets(admin, partitions, OffsetSpec.latest()),
            message -> {
              if (!isOwnMarker(message)) {
                append(out, message);
                count.incrementAndGet();
              }
            });
        // A last message without a partition shows that the file is whole.
        out.append(
            new GenericRecordBuilder(MESSAGE)
                .set("partition", -1)
                .set("timestamp", count.get())
                .set("headers", List.of())
                .build());
      }
      Files.move(partial, file, StandardCopyOption.REPLACE_EXISTING);
      return count.get();
    } catch (IOException | UncheckedIOException e) {
      throw new UserError(
          "--out "
              + file
              + " cannot be written ("
              + Failures.rootMessage(e)
              + "); name a file in a directory that has room",
          e);
    }
  }

  /** Fills an input topic that is missing or empty, and returns the number of messages. */
  public static long restore(Study study, Connection connection, Path file) {
    // Read twice, so that a damaged file changes nothing.
    int partitions = read(file, message -> {});
    String topic = Topic.INPUT.in(study);
    try (Admin admin = connection.admin();
        Producer<byte[], byte[]> producer = connection.rawProducer(LARGE_MESSAGES)) {
      StudyTopics topics = new StudyTopics(study, admin, connection.settings());
      int existing = topics.createInput(partitions);
      if (existing != partitions
          || topics.offsets(List.of(topic), OffsetSpec.latest()).values().stream()
              .anyMatch(end -> end > 0)) {
        throw new UserError(
            "the topic %s %s; stop the service and the producers, delete the topic, and restore again"
                .formatted(
                    topic,
                    existing == partitions
                        ? "is not empty, and records without ids would count twice"
                        : "has " + existing + " partitions and the backup " + partitions));
      }
      note(study, connection, topics, ManifestTopic.Note.RESTORE_BEGUN);
      AtomicLong count = new AtomicLong();
      AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
      read(
          file,
          message -> {
            var unused =
                producer.send(
                    message(topic, message),
                    (sent, refusal) -> failure.compareAndSet(null, refusal));
            count.incrementAndGet();
          });
      producer.flush();
      Exception refusal = failure.get();
      if (refusal != null) {
        throw new UserError(
            "cannot write to "
                + topic
                + ": "
                + Failures.rootMessage(refusal)
                + "; mend that, delete the topic, and restore again",
            refusal);
      }
      note(study, connection, topics, ManifestTopic.Note.RESTORED);
      return count.get();
    }
  }

  private static void note(
      Study study, Connection connection, StudyTopics topics, ManifestTopic.Note note) {
    topics.manifestTopicId();
    try (ManifestTopic log = new ManifestTopic(study, connection)) {
      log.note(note);
    }
  }

  /** Passes on each message, and returns the number of partitions. */
  private static int read(Path file, Consumer<GenericRecord> receiver) {
    try (DataFileStream<GenericRecord> in =
        new DataFileStream<>(
            new BufferedInputStream(Files.newInputStream(file)),
            new GenericDatumReader<>(MESSAGE))) {
      if (!Long.toString(FORMAT).equals(in.getMetaString(FORMAT_KEY))) {
        throw new UserError(
            file
                + " is no backup that this version reads; give a file that 'spillover backup'"
                + " wrote, or use the newer Spillover that wrote it");
      }
      for (GenericRecord message : in) {
        if ((int) message.get("partition") < 0) {
          return Math.toIntExact(in.getMetaLong(PARTITIONS_KEY));
        }
        receiver.accept(message);
      }
      throw new UserError(file + " is cut short; restore from a whole copy");
    } catch (IOException | AvroRuntimeException e) {
      throw new UserError(
          file
              + " cannot be read as a backup ("
              + Failures.rootMessage(e)
              + "); give a whole file that 'spillover backup' wrote",
          e);
    }
  }

  /** These speak of the stores and the offsets of the time, and would mislead later ones. */
  private static boolean isOwnMarker(ConsumerRecord<String, byte[]> message) {
    String key = String.valueOf(message.key());
    return (key.equals(Markers.WAIT)
            || key.equals(Markers.REBUILT)
            || key.startsWith(Markers.RETENTION))
        && message.value() != null
        && new String(message.value(), ISO_8859_1).contains(key);
  }

  private static void append(
      DataFileWriter<GenericRecord> out, ConsumerRecord<String, byte[]> message) {
    List<GenericRecord> headers = new ArrayList<>();
    for (Header header : message.headers()) {
      headers.add(
          new GenericRecordBuilder(HEADER)
              .set("key", header.key())
              .set("value", wrap(header.value()))
              .build());
    }
    try {
      out.append(
          new GenericRecordBuilder(MESSAGE)
              .set("partition", message.partition())
              .set("timestamp", Math.max(0, message.timestamp()))
              .set("key", message.key())
              .set("value", wrap(message.value()))
              .set("headers", headers)
              .build());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ProducerRecord<byte[], byte[]> message(String topic, GenericRecord stored) {
    CharSequence key = (CharSequence) stored.get("key");
    ProducerRecord<byte[], byte[]> message =
        new ProducerRecord<>(
            topic,
            (Integer) stored.get("partition"),
            (Long) stored.get("timestamp"),
            key == null ? null : key.toString().getBytes(UTF_8),
            value(stored));
    ((List<?>) stored.get("headers"))
        .stream()
            .map(GenericRecord.class::cast)
            .forEach(header -> message.headers().add(header.get("key").toString(), value(header)));
    return message;
  }

  private static @Nullable ByteBuffer wrap(byte @Nullable [] bytes) {
    return bytes == null ? null : ByteBuffer.wrap(bytes);
  }

  private static byte @Nullable [] value(GenericRecord stored) {
    ByteBuffer buffer = (ByteBuffer) stored.get("value");
    if (buffer == null) {
      return null;
    }
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }
}
