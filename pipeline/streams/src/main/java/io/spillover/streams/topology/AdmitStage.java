package io.spillover.streams.topology;

import io.spillover.schemas.Probe;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.InputMessages;
import io.spillover.streams.codec.RejectMessages;
import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.metrics.PipelineMetrics;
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
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** The first stage: decodes and checks the input, and sends what cannot be used to the rejects. */
final class AdmitStage implements Stage {
  private final StageContext stage;
  private final InstanceContext instance;
  private final MessageReader reader;
  private final Admission admission;
  private final WatermarkRelay relay;
  private final RetentionCutoff cutoff;
  private final DeferredInput deferred;
  private final PeriodicTask retry;
  private String lastOutage = "";

  AdmitStage(StageContext stage, InstanceContext instance, int inputPartitions) {
    this.stage = stage;
    this.instance = instance;
    reader = new MessageReader(instance.study(), instance.formats());
    admission = new Admission(instance.study());
    relay = new WatermarkRelay(stage, instance.study(), inputPartitions);
    cutoff = new RetentionCutoff(stage, InternalNames.ADMIT, instance);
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
        reader.read(later.envelope());
      } catch (UnreadableMessageException | RegistryOutage e) {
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
        relay.flush();
        stage.broadcastWatermark(StageMessage.Watermark.PROBE, probe.getToken());
      } else if (message instanceof Watermark watermark) {
        series = watermark.getSeries().toString();
        // A copy for a series that the study has dropped is the pipeline's own, and no one's fault.
        if (!watermark.getPartitionOnly() || admission.knows(series)) {
          watermark(admission.series(series), watermark);
        }
      } else {
        InputRecord record = InputMessages.record(message);
        series = record.series();
        admitRecord(record, input);
      }
    } catch (Rejection rejection) {
      reject(series, rejection, input);
    } catch (UnreadableMessageException e) {
      reject(null, new Rejection(Code.UNREADABLE, String.valueOf(e.getMessage())), input);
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

  private void watermark(Series series, Watermark watermark) throws Rejection {
    long time = admission.watermark(series, InputMessages.millis(watermark.getTime()), stage.now());
    if (watermark.getPartitionOnly()) {
      cutoff.advance(series.name(), time);
      stage.broadcastWatermark(series.name(), time);
    } else {
      relay.copyToAll(series, time);
    }
  }

  private void admitRecord(InputRecord record, RawInput input) throws Rejection {
    Admission.Admitted admitted =
        admission.admit(record, input.sentAt(), stage.now(), () -> place(input));
    Series series = admitted.series();
    CellEntry entry = admitted.version().entry();
    if (entry != null && cutoff.hasExpired(series.name(), entry.period())) {
      throw new Rejection(
          Code.EXPIRED,
          "the record is about %s, and '%s' is kept from %s on; to take it, raise the study's retention and run with --rebuild"
              .formatted(
                  series.frequency().label(entry.period()),
                  series.name(),
                  series.frequency().label(cutoff.firstKept(series.name()))));
    }
    stage.forward(
        Digest.partitionHash(series.name() + admitted.identity()),
        new StageMessage.AdmittedRecord(
            series.name(),
            series.kind() == Series.Kind.SUM,
            admitted.identity(),
            admitted.version()));
    relay.sawRecord(
        series, entry == null || record.row() != null ? TableCatalog.NO_WATERMARK : entry.time());
    instance.metrics().admitted(series);
  }

  private void reject(@Nullable String series, Rejection rejection, RawInput input) {
    String origin = origin(input);
    stage.send(
        new Destination(Topic.REJECTS, stage.partition(), origin),
        Wire.encode(
            RejectMessages.message(
                series, origin, rejection, input.envelope().value(), stage.now())));
    instance.metrics().rejected(rejection.code());
  }

  private String origin(RawInput input) {
    return Topic.INPUT.in(instance.study()) + "/" + place(input);
  }

  private String place(RawInput input) {
    return stage.partition() + "/" + input.offset();
  }
}
