package io.spillover.streams.topology;

import io.spillover.schemas.Probe;
import io.spillover.schemas.SourceMessage;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Markers;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.Manifest;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.InputMessages;
import io.spillover.streams.codec.RejectMessages;
import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.metrics.PipelineMetrics;
import io.spillover.streams.source.Mapping;
import io.spillover.streams.source.SourceMessages;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.PeriodicTask;
import io.spillover.streams.stage.Stage;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.stage.TimeSlice;
import io.spillover.streams.wire.Envelope;
import io.spillover.streams.wire.MessageReader;
import io.spillover.streams.wire.RegistryOutage;
import io.spillover.study.Digest;
import io.spillover.study.series.Series;
import io.spillover.study.table.Admission;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.Rejection.Code;
import io.spillover.study.table.TableCatalog;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** The first stage: decodes and checks the input, and sends what cannot be used to the rejects. */
final class AdmitStage implements Stage.First {
  private final StageContext stage;
  private final InstanceContext instance;
  private final MessageReader reader;
  private final Manifest manifest;
  private final Admission admission;
  private final WatermarkRelay relay;
  private final SourceProgress sources;
  private final RetentionCutoff cutoff;
  private final DeferredInput deferred;
  private final PeriodicTask retry;
  private long highestToken;

  /** The offset after the last record, until the later stages are told of it. */
  private long untoldOffset;

  private String lastOutage = "";

  AdmitStage(StageContext stage, InstanceContext instance, Manifest manifest) {
    this.manifest = manifest;
    this.stage = stage;
    this.instance = instance;
    reader = new MessageReader(instance.study(), instance.formats());
    admission = new Admission(instance.study());
    relay = new WatermarkRelay(stage, instance.study(), manifest.inputPartitions());
    cutoff = new RetentionCutoff(stage, InternalNames.ADMIT, instance);
    sources = new SourceProgress(stage, relay);
    stage.beforeCommit(this::tellOffset);
    deferred = new DeferredInput(stage);
    retry = stage.periodicTask(Duration.ofMillis(100), this::retryDeferred);
    if (!deferred.isEmpty()) {
      retry.start();
    }
  }

  @Override
  public void accept(Record<Destination, byte[]> record, long offset) {
    RawInput input =
        new RawInput(Envelope.of(record.value(), record.headers()), record.timestamp(), offset);
    // An oversize message is rejected whatever its place, and the changelog could not hold it.
    boolean mustQueue = !deferred.isEmpty() && !MessageReader.isOversize(input.envelope());
    if (mustQueue || !tryAdmit(input)) {
      deferred.add(input);
      retry.start();
    }
  }

  @Override
  public void close() {
    instance.metrics().waitingForRegistry(stage.partition(), false);
  }

  private boolean retryDeferred() {
    TimeSlice slice = new TimeSlice();
    while (!deferred.isEmpty() && !slice.isSpent()) {
      if (!tryAdmit(deferred.first())) {
        instance.metrics().waitingForRegistry(stage.partition(), true);
        lookAhead();
        return true;
      }
      deferred.removeFirst();
      instance.metrics().waitingForRegistry(stage.partition(), false);
    }
    if (deferred.isEmpty()) {
      lastOutage = "";
    }
    return !deferred.isEmpty();
  }

  /** The ids of later messages show whether the registry fails for all, or only for the first's. */
  private void lookAhead() {
    TimeSlice slice = new TimeSlice();
    RawInput later;
    while (!slice.isSpent() && (later = deferred.lookAhead()) != null) {
      try {
        if (reader.read(later.envelope()) instanceof SourceMessage copied
            && mapping(copied).isPresent()) {
          mapping(copied).get().read(copied);
        }
      } catch (UnreadableMessageException | Rejection | RegistryOutage e) {
        // It is judged in its turn.
      }
    }
  }

  /** False if it cannot be judged yet. */
  private boolean tryAdmit(RawInput input) {
    String series = null;
    try {
      SpecificRecord message = reader.read(input.envelope());
      if (message instanceof Probe probe) {
        probe(probe.getToken());
      } else if (message instanceof Watermark watermark) {
        series = watermark.getSeries().toString();
        watermark(series, watermark, input);
      } else if (message instanceof SourceMessage copied) {
        admitCopy(copied, input);
      } else {
        InputRecord record = InputMessages.record(message);
        series = record.series();
        admitRecord(record, input.sentAt(), input);
      }
    } catch (Rejection rejection) {
      reject(series, rejection, origin(input), input.envelope().value());
    } catch (UnreadableMessageException e) {
      reject(
          null,
          new Rejection(Code.UNREADABLE, String.valueOf(e.getMessage())),
          origin(input),
          input.envelope().value());
    } catch (RegistryOutage outage) {
      if (outage.extent() != RegistryOutage.Extent.NONE && !outage.reason().equals(lastOutage)) {
        lastOutage = outage.reason();
        instance
            .warnings()
            .accept(
                "%s; input waits at %s, and the service is not ready once it has waited for %d seconds"
                    .formatted(
                        lastOutage, origin(input), PipelineMetrics.REGISTRY_PATIENCE.toSeconds()));
      }
      return false;
    }
    return true;
  }

  private void probe(long token) throws Rejection {
    if (token <= 0) {
      throw new Rejection(
          Code.BAD_VALUE,
          "the probe's token is " + token + "; send one above 0, and above all earlier ones");
    }
    if (token < highestToken) {
      instance
          .warnings()
          .accept(
              "a probe has the token %d after one with %d, so it counts as settled at once; send rising tokens"
                  .formatted(token, highestToken));
    }
    highestToken = Math.max(highestToken, token);
    marker(Markers.PROBE, token);
  }

  private void watermark(String name, Watermark watermark, RawInput input) throws Rejection {
    Long time = InputMessages.millis(watermark.getTime());
    String source = Markers.seriesOfSource(name);
    if (watermark.getPartitionOnly() && !Markers.isProbe(name)) {
      stage.readOwnMessage();
    }
    if (!watermark.getPartitionOnly()) {
      Series series = admission.series(name);
      relay.declare(series, admission.watermark(series, time, sendTime(input)));
    } else if (admission.knows(name)) {
      Series series = admission.series(name);
      stage.broadcastWatermark(series.name(), admission.watermark(series, time, sendTime(input)));
    } else if (time != null && source != null && admission.knows(source)) {
      sources.marker(admission.series(source), time);
    } else if (time != null && name.equals(Markers.retentionSince(manifest.rebuiltAt()))) {
      marker(Markers.RETENTION, time);
    } else if (time != null
        && (name.equals(Markers.WAIT)
            || name.equals(Markers.REBUILT)
            || admission.knows(Markers.series(name)))) {
      marker(name, time);
    }
    // Any other is the pipeline's own, from before a rebuild or for a series that is gone.
  }

  private void marker(String name, long time) {
    if (Markers.isProbe(name)) {
      relay.flush();
    }
    cutoff.advance(name, time);
    stage.broadcastWatermark(name, time);
  }

  private Optional<Mapping> mapping(SourceMessage copied) {
    return Mapping.of(copied, instance.study(), instance.mappings());
  }

  /** A bad message is rejected under its place in its own topic. */
  private void admitCopy(SourceMessage copied, RawInput input) throws RegistryOutage {
    stage.readOwnMessage();
    Mapping mapping = mapping(copied).orElse(null);
    if (mapping == null) {
      return;
    }
    Series series = instance.study().series(copied.getSeries().toString());
    try {
      Mapping.Mapped mapped = mapping.read(copied);
      for (InputRecord record : mapped.records()) {
        admitRecord(record, copied.getRank(), input);
      }
      Long time = mapped.time();
      sources.sawMessage(
          series,
          time != null && time <= sendTime(input) + instance.study().maxFuture().toMillis()
              ? time
              : TableCatalog.NO_WATERMARK);
      instance.metrics().mapped(series, mapped.outcome());
    } catch (Rejection rejection) {
      reject(
          series.name(),
          rejection,
          SourceMessages.origin(copied),
          SourceMessages.bytes(copied.getValue()));
    }
  }

  private void tellOffset() {
    if (untoldOffset > 0) {
      stage.broadcast(
          new StageMessage.InputOffset(manifest.inputEpoch(), stage.partition(), untoldOffset));
      untoldOffset = 0;
    }
  }

  private void admitRecord(InputRecord record, long rank, RawInput input) throws Rejection {
    String epoch = manifest.inputEpoch() == 0 ? "" : manifest.inputEpoch() + ":";
    Admission.Admitted admitted =
        admission.admit(record, rank, sendTime(input), () -> epoch + place(input));
    Series series = admitted.series();
    CellEntry entry = admitted.version().entry();
    if (entry != null && cutoff.hasExpired(series.name(), entry.period())) {
      int firstKept = cutoff.firstKept(series.name());
      // It still replaces an earlier version of its id, which may lie in a period that is kept.
      if (!entry.id().isEmpty()) {
        forward(admitted, input, OptionalInt.of(firstKept));
      }
      throw new Rejection(
          Code.EXPIRED,
          "the record is about %s, and '%s' is kept from %s on; to take it, raise the study's retention and run with --rebuild"
              .formatted(
                  series.frequency().label(entry.period()),
                  series.name(),
                  series.frequency().label(firstKept)));
    }
    forward(admitted, input, OptionalInt.empty());
    relay.sawRecord(
        series, entry == null || record.row() != null ? TableCatalog.NO_WATERMARK : entry.time());
    instance.metrics().admitted(series);
  }

  private void forward(Admission.Admitted admitted, RawInput input, OptionalInt expiredBefore) {
    Series series = admitted.series();
    untoldOffset = input.offset() + 1;
    stage.forward(
        Digest.partitionHash(series.name() + admitted.identity()),
        new StageMessage.AdmittedRecord(
            series.name(),
            series.kind() == Series.Kind.SUM,
            admitted.identity(),
            admitted.version().at(stage.partition(), input.offset()),
            expiredBefore));
  }

  private long sendTime(RawInput input) {
    return InputMessages.sendTime(input.sentAt(), stage.now());
  }

  private void reject(
      @Nullable String series, Rejection rejection, String origin, byte @Nullable [] payload) {
    // Several series may read one message of a topic.
    String key =
        origin.startsWith(Topic.INPUT.in(instance.study()) + "/") ? origin : origin + " " + series;
    stage.send(
        new Destination(Topic.REJECTS, stage.partition(), key),
        Wire.encode(RejectMessages.message(series, origin, rejection, payload, stage.now())));
    instance.metrics().rejected(rejection.code());
  }

  private String origin(RawInput input) {
    return Topic.INPUT.in(instance.study()) + "/" + place(input);
  }

  private String place(RawInput input) {
    return stage.partition() + "/" + input.offset();
  }
}
