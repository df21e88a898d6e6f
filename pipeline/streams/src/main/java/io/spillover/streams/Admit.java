package io.spillover.streams;

import io.spillover.schemas.Probe;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.streams.wire.Envelope;
import io.spillover.streams.wire.MessageReader;
import io.spillover.streams.wire.RegistryOutage;
import io.spillover.study.Digest;
import io.spillover.study.Series;
import io.spillover.study.table.Admission;
import io.spillover.study.table.Catalog;
import io.spillover.study.table.Entry;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.Rejection.Code;
import io.spillover.study.table.Submission;
import java.time.Duration;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** The first stage: decodes and checks the input, and sends what cannot be used to the rejects. */
final class Admit implements Step {
  private final Stage stage;
  private final Shared shared;
  private final MessageReader reader;
  private final Admission admission;
  private final WatermarkRelay relay;
  private final Horizon horizon;
  private final WaitingRoom waiting;
  private final Ticker retry;
  private String lastOutage = "";

  Admit(Stage stage, Shared shared, int inputPartitions) {
    this.stage = stage;
    this.shared = shared;
    reader = new MessageReader(shared.study(), shared.formats());
    admission = new Admission(shared.study());
    relay = new WatermarkRelay(stage, shared.study(), inputPartitions);
    horizon = new Horizon(stage, PipelineTopology.ADMIT, shared);
    waiting = new WaitingRoom(stage);
    retry = stage.ticker(Duration.ofMillis(100), this::letIn);
    if (!waiting.isEmpty()) {
      retry.wake();
    }
  }

  @Override
  public void accept(Record<Route, byte[]> record, long offset) {
    Arrival arrival =
        new Arrival(Envelope.of(record.value(), record.headers()), record.timestamp(), offset);
    if (!waiting.isEmpty() || !take(arrival)) {
      waiting.add(arrival);
      retry.wake();
    }
  }

  @Override
  public void close() {
    shared.metrics().waitingForRegistry(stage.partition(), false);
  }

  private boolean letIn() {
    TimeSlice slice = new TimeSlice();
    while (!waiting.isEmpty() && !slice.isSpent() && take(waiting.first())) {
      waiting.removeFirst();
    }
    shared.metrics().waitingForRegistry(stage.partition(), !waiting.isEmpty());
    if (waiting.isEmpty()) {
      lastOutage = "";
    }
    return !waiting.isEmpty();
  }

  /** False if it cannot be judged yet. */
  private boolean take(Arrival arrival) {
    String series = null;
    try {
      SpecificRecord message = reader.read(arrival.envelope());
      if (message instanceof Probe probe) {
        relay.flush();
        stage.broadcastMark(Message.Mark.PROBE, probe.getToken());
      } else if (message instanceof Watermark watermark) {
        series = watermark.getSeries().toString();
        // A copy for a series that the study has dropped is the pipeline's own, and no one's fault.
        if (!watermark.getPartitionOnly() || admission.knows(series)) {
          watermark(admission.series(series), watermark);
        }
      } else {
        Submission submission = InputMessages.submission(message);
        series = submission.series();
        file(submission, arrival);
      }
    } catch (Rejection rejection) {
      reject(series, rejection, arrival);
    } catch (UnreadableMessageException e) {
      reject(null, new Rejection(Code.UNREADABLE, String.valueOf(e.getMessage())), arrival);
    } catch (RegistryOutage outage) {
      if (!outage.isSlowness() && !outage.reason().equals(lastOutage)) {
        lastOutage = outage.reason();
        shared.warnings().accept(lastOutage + "; input waits for it, and nothing is rejected");
      }
      return false;
    }
    return true;
  }

  private void watermark(Series series, Watermark watermark) throws Rejection {
    long time = admission.watermark(series, InputMessages.millis(watermark.getTime()), stage.now());
    if (watermark.getPartitionOnly()) {
      horizon.advance(series.name(), time);
      stage.broadcastMark(series.name(), time);
    } else {
      relay.copyToAll(series, time);
    }
  }

  private void file(Submission submission, Arrival arrival) throws Rejection {
    Admission.Admitted admitted =
        admission.admit(submission, arrival.sentAt(), stage.now(), () -> place(arrival));
    Series series = admitted.series();
    Entry entry = admitted.claim().entry();
    if (entry != null && horizon.hasExpired(series.name(), entry.period())) {
      throw new Rejection(
          Code.EXPIRED,
          "the record is about %s, and '%s' is kept from %s on; to take it, raise the study's retention and run with --rebuild"
              .formatted(
                  series.frequency().label(entry.period()),
                  series.name(),
                  series.frequency().label(horizon.firstKept(series.name()))));
    }
    stage.pass(
        Digest.spread(series.name() + admitted.identity()),
        new Message.Filing(
            series.name(),
            series.kind() == Series.Kind.SUM,
            admitted.identity(),
            admitted.claim()));
    relay.sawRecord(
        series, entry == null || submission.row() != null ? Catalog.NO_WATERMARK : entry.time());
    shared.metrics().admitted(series);
  }

  private void reject(@Nullable String series, Rejection rejection, Arrival arrival) {
    String origin = Topic.INPUT.in(shared.study()) + "/" + place(arrival);
    stage.send(
        new Route(Topic.REJECTS, stage.partition(), origin),
        Wire.encode(
            Rejects.message(series, origin, rejection, arrival.envelope().value(), stage.now())));
    shared.metrics().rejected(rejection.code());
  }

  private String place(Arrival arrival) {
    return stage.partition() + "/" + arrival.offset();
  }
}
