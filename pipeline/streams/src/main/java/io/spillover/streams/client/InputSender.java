package io.spillover.streams.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.schemas.Reject;
import io.spillover.schemas.Wire;
import io.spillover.streams.Failures;
import io.spillover.streams.Markers;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.InputMessages;
import io.spillover.streams.codec.RejectMessages;
import io.spillover.study.UserError;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Writes to a study's input topic. */
public final class InputSender implements AutoCloseable {
  /** Records go to one partition in runs of this many, which fills batches. */
  private static final int RUN = 1000;

  private final String topic;
  private final String rejects;
  private final int partitions;
  private final Producer<String, byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private long sent;

  public InputSender(Study study, Connection connection) {
    topic = Topic.INPUT.in(study);
    rejects = Topic.REJECTS.in(study);
    try (Admin admin = connection.admin()) {
      partitions = TopicReader.partitions(admin, study, List.of(Topic.INPUT)).size();
    }
    producer = connection.producer();
  }

  /** Sends a record, stamped with a send time. */
  public void send(InputRecord record, long sentAt) {
    sendKeyed(record, sentAt, record.series());
  }

  /**
   * Sends a file's record. Its key names the file, so that the file's next release can replace it.
   */
  public void send(InputRecord record, long sentAt, String file) {
    sendKeyed(record, sentAt, InputHistory.FILE_KEY + file);
  }

  private void sendKeyed(InputRecord record, long sentAt, String key) {
    write(
        new ProducerRecord<>(
            topic,
            (int) (sent++ / RUN % partitions),
            sentAt,
            key,
            Wire.encode(InputMessages.message(record))));
  }

  /**
   * Sends watermarks once all before them is acknowledged. The pipeline copies them to every
   * partition, also to those that a rebuild finds added.
   */
  public void watermarks(Map<Series, Long> watermarks) {
    flush();
    watermarks.forEach(
        (series, time) ->
            write(
                new ProducerRecord<>(
                    topic,
                    series.name(),
                    Wire.encode(InputMessages.watermark(series.name(), time, false)))));
    flush();
  }

  /** Records a file's row that is not sent. */
  public void reject(String series, String origin, Rejection rejection, String text) {
    Reject reject =
        RejectMessages.message(
            series, origin, rejection, text.getBytes(UTF_8), System.currentTimeMillis());
    write(new ProducerRecord<>(rejects, origin + " " + series, Wire.encode(reject)));
  }

  /** Gives the partitions from one on, which are new, the watermarks that the others hold. */
  public void seed(int firstNew, Map<String, Long> watermarks) {
    IntStream.range(firstNew, partitions)
        .forEach(
            partition ->
                watermarks.forEach(
                    (series, time) ->
                        write(
                            new ProducerRecord<>(
                                topic,
                                partition,
                                series,
                                Wire.encode(InputMessages.watermark(series, time, true))))));
  }

  /** Appends one of the {@link Markers} to every partition, once all before it is acknowledged. */
  public void marker(String name, long value) {
    flush();
    seed(0, Map.of(name, value));
    flush();
  }

  /** Returns once all that was sent is acknowledged. */
  public void flush() {
    producer.flush();
    throwIfFailed();
  }

  @Override
  public void close() {
    Failures.uninterrupted(() -> producer.close(Duration.ofSeconds(5)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps any failure.
  private void write(ProducerRecord<String, byte[]> record) {
    throwIfFailed();
    producer.send(
        record,
        (metadata, exception) -> {
          if (exception != null) {
            failure.compareAndSet(null, exception);
          }
        });
  }

  private void throwIfFailed() {
    Exception exception = failure.get();
    if (exception != null) {
      throw new UserError(
          "cannot write to "
              + topic
              + ": "
              + Failures.rootMessage(exception)
              + "; once that is mended, send the file again, which doubles nothing",
          exception);
    }
  }
}
