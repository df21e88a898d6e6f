package io.spillover.app.service;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.Spool;
import io.spillover.app.files.series.BadRow;
import io.spillover.app.sources.TopicMapping;
import io.spillover.schemas.Probe;
import io.spillover.schemas.SourceMessage;
import io.spillover.schemas.Watermark;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.ManifestTopic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.InputMessages;
import io.spillover.streams.source.Mapping;
import io.spillover.streams.source.SourceMessages;
import io.spillover.streams.wire.Formats;
import io.spillover.study.Digest;
import io.spillover.study.UserError;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Admission;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.RecordVersion;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.TableCatalog;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes the tables that follow from the input sent by some instant, by the pipeline's rules but
 * without it. The records are spooled, and the heap holds one bucket of their ids.
 */
public final class InputAsOf {
  private static final int BUCKETS = 256;

  private final Study study;
  private final long instant;
  private final Map<String, Mapping> mappings;
  private final Admission admission;
  private final BatchTables tables;
  private final TableCatalog catalog;
  private final Spool<Integer> versions;
  private final Consumer<BadRow> rejects;

  /** By series and partition, the watermarks that hold for one partition only. */
  private final Map<Series, Map<Integer, Long>> partial = new HashMap<>();

  private InputAsOf(
      Study study,
      Instant instant,
      Map<String, Mapping> mappings,
      BatchTables tables,
      Spool<Integer> versions,
      Consumer<BadRow> rejects) {
    this.study = study;
    this.instant = instant.toEpochMilli();
    this.mappings = mappings;
    this.tables = tables;
    this.versions = versions;
    this.rejects = rejects;
    admission = new Admission(study);
    catalog = tables.resolver().catalog();
  }

  /** Fills empty tables. It refuses an input topic that is no longer whole. */
  public static void read(
      BatchTables tables,
      Connection connection,
      Instant instant,
      Consumer<BadRow> rejects,
      Terminal terminal) {
    Study study = tables.resolver().catalog().study();
    Map<String, Mapping> mappings = TopicMapping.allOf(study, connection.formats(), terminal);
    try (TopicReader reader = new TopicReader(study, connection, List.of(Topic.INPUT), null);
        Spool<Integer> versions = new Spool<>()) {
      requireWhole(
          study, !reader.isTrimmed() && !ManifestTopic.wasInputReplaced(study, connection));
      InputAsOf input = new InputAsOf(study, instant, mappings, tables, versions, rejects);
      reader.catchUp(
          delivery -> {
            terminal.progress(
                () ->
                    "Reading the input: offset "
                        + delivery.offset()
                        + " of partition "
                        + delivery.partition());
            input.accept(delivery);
          });
      // Retention may have run meanwhile.
      requireWhole(study, !reader.isTrimmed());
      input.finish(reader.partitionCount());
    }
  }

  private static void requireWhole(Study study, boolean whole) {
    if (!whole) {
      throw new UserError(
          "some of %s has expired or was deleted, so what was known at an earlier time cannot be worked out; the fits as they were published are in %s"
              .formatted(Topic.INPUT.in(study), Topic.HISTORY.in(study)));
    }
  }

  private void accept(TopicReader.Delivery delivery) {
    SpecificRecord message = delivery.message();
    String origin = Topic.INPUT.in(study) + "/" + delivery.partition() + "/" + delivery.offset();
    String series = "";
    try {
      if (message instanceof SourceMessage copied) {
        origin = SourceMessages.origin(copied);
        series = copied.getSeries().toString();
        acceptCopy(copied, delivery);
      } else if (delivery.timestamp() > instant || message instanceof Probe) {
        return;
      } else if (message == null) {
        throw new Rejection(
            Rejection.Code.UNREADABLE,
            Objects.requireNonNullElse(delivery.problem(), "the message has no value"));
      } else if (message instanceof Watermark watermark) {
        series = watermark.getSeries().toString();
        acceptWatermark(series, watermark, delivery);
      } else {
        InputRecord record = InputMessages.record(message);
        series = record.series();
        CellEntry entry = admit(record, delivery.timestamp(), delivery);
        if (entry != null && record.row() == null) {
          catalog.advanceEventTime(admission.series(series), entry.time());
        }
      }
    } catch (Rejection rejection) {
      rejects.accept(new BadRow(series, origin, rejection, ""));
    }
  }

  /** A copy counts from when its original was sent. */
  private void acceptCopy(SourceMessage copied, TopicReader.Delivery delivery) throws Rejection {
    Mapping mapping = Mapping.of(copied, study, mappings).orElse(null);
    if (mapping == null || copied.getTimestamp() > instant) {
      return;
    }
    Mapping.Mapped mapped = Formats.patiently(() -> mapping.read(copied));
    for (InputRecord record : mapped.records()) {
      admit(record, copied.getRank(), delivery);
    }
    Long time = mapped.time();
    if (time != null && time <= sendTime(delivery) + study.maxFuture().toMillis()) {
      catalog.advanceEventTime(study.series(copied.getSeries().toString()), time);
    }
  }

  private void acceptWatermark(String name, Watermark watermark, TopicReader.Delivery delivery)
      throws Rejection {
    // The pipeline's own markers name no series.
    if (watermark.getPartitionOnly() && !admission.knows(name)) {
      return;
    }
    Series series = admission.series(name);
    long time =
        admission.watermark(series, InputMessages.millis(watermark.getTime()), sendTime(delivery));
    if (watermark.getPartitionOnly()) {
      partial
          .computeIfAbsent(series, unused -> new HashMap<>())
          .merge(delivery.partition(), time, Math::max);
    } else {
      catalog.advance(series, time);
    }
  }

  private @Nullable CellEntry admit(InputRecord record, long rank, TopicReader.Delivery delivery)
      throws Rejection {
    Admission.Admitted admitted =
        admission.admit(
            record, rank, sendTime(delivery), () -> delivery.partition() + "/" + delivery.offset());
    versions.append(
        Digest.partitionHash(admitted.identity()) % BUCKETS,
        out ->
            admitted
                .version()
                .at(delivery.partition(), delivery.offset())
                .write(out.string(admitted.series().name()).string(admitted.identity())));
    return admitted.version().entry();
  }

  private static long sendTime(TopicReader.Delivery delivery) {
    return InputMessages.sendTime(delivery.timestamp(), System.currentTimeMillis());
  }

  private void finish(int partitions) {
    partial.forEach(
        (series, marks) -> {
          if (marks.size() == partitions) {
            catalog.advance(series, Collections.min(marks.values()));
          }
        });
    try (Spool<String> current = new Spool<>()) {
      for (int bucket : versions.keys()) {
        Map<List<String>, RecordVersion> latest = new HashMap<>();
        versions.forEach(
            bucket,
            in ->
                latest.merge(
                    List.of(in.string(), in.string()),
                    RecordVersion.read(in),
                    (held, next) -> next.supersedes(held) ? next : held));
        latest.forEach(
            (id, version) ->
                Optional.ofNullable(version.entry())
                    .ifPresent(
                        entry -> current.append(id.get(0) + "/" + entry.period(), entry::write)));
      }
      for (String table : current.keys()) {
        String[] parts = table.split("/", -1);
        tables.put(
            study.series(parts[0]),
            Integer.parseInt(parts[1]),
            receiver -> current.forEach(table, in -> receiver.accept(CellEntry.read(in))));
      }
    }
  }
}
