package io.spillover.streams;

import io.spillover.schemas.Probe;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.study.Series;
import io.spillover.study.Study;
import io.spillover.study.table.Admission;
import io.spillover.study.table.Catalog;
import io.spillover.study.table.Entry;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.Rejection.Code;
import io.spillover.study.table.Submission;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** The first stage: decodes and checks the input, and sends what cannot be used to the rejects. */
final class Admit {

  private final Stage stage;
  private final Admission admission;
  private final WatermarkRelay relay;
  private final PipelineMetrics metrics;

  Admit(Stage stage, Study study, int inputPartitions, PipelineMetrics metrics) {
    this.stage = stage;
    this.admission = new Admission(study);
    this.relay = new WatermarkRelay(stage, study, inputPartitions);
    this.metrics = metrics;
  }

  void accept(Record<?, byte[]> record, RecordMetadata origin) {
    String series = null;
    try {
      SpecificRecord message = decode(record.value());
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
        file(submission, record.timestamp(), origin);
      }
    } catch (Rejection rejection) {
      reject(series, rejection, record.value(), origin);
    }
  }

  private static SpecificRecord decode(byte @Nullable [] value) throws Rejection {
    if (value == null) {
      throw new Rejection(
          Code.UNREADABLE,
          "the message has no value; to withdraw a record, send it with deleted set");
    }
    try {
      return Wire.decode(value);
    } catch (UnreadableMessageException e) {
      throw new Rejection(Code.UNREADABLE, String.valueOf(e.getMessage()));
    }
  }

  private void watermark(Series series, Watermark watermark) throws Rejection {
    long time = admission.watermark(series, InputMessages.millis(watermark.getTime()), stage.now());
    if (watermark.getPartitionOnly()) {
      stage.broadcastMark(series.name(), time);
    } else {
      relay.copyToAll(series, time);
    }
  }

  private void file(Submission submission, long sentAt, RecordMetadata origin) throws Rejection {
    Admission.Admitted admitted =
        admission.admit(
            submission, sentAt, stage.now(), () -> origin.partition() + "/" + origin.offset());
    Series series = admitted.series();
    stage.pass(
        Route.spread(series.name() + admitted.identity()),
        new Message.Filing(
            series.name(),
            series.kind() == Series.Kind.SUM,
            admitted.identity(),
            admitted.claim()));
    Entry entry = admitted.claim().entry();
    relay.sawRecord(
        series, entry == null || submission.row() != null ? Catalog.NO_WATERMARK : entry.time());
    metrics.admitted(series);
  }

  private void reject(
      @Nullable String series,
      Rejection rejection,
      byte @Nullable [] value,
      RecordMetadata origin) {
    String place = origin.topic() + "/" + origin.partition() + "/" + origin.offset();
    stage.send(
        new Route(Topic.REJECTS, origin.partition(), place),
        Wire.encode(Rejects.message(series, place, rejection, value, stage.now())));
    metrics.rejected(rejection.code());
  }
}
