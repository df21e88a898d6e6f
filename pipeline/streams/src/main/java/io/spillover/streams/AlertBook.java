package io.spillover.streams;

import io.spillover.schemas.Alert;
import io.spillover.schemas.Wire;
import io.spillover.study.Digest;
import io.spillover.study.job.Finding;
import io.spillover.study.table.Cell;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Turns what a rule finds into events: each alert is raised once, updated when it changes, and
 * cleared when it is no longer found. The last event of each is stored with the transaction that
 * sent it.
 */
final class AlertBook {
  private static final String CLEARED = "cleared";

  private final Stage stage;
  private final Drawer stored;

  /**
   * {@code paged}: some event since it was raised was live, so whoever heard is told of its end.
   */
  private record Last(Alert alert, boolean paged) {
    boolean isOpen() {
      return !CLEARED.contentEquals(alert.getEvent());
    }
  }

  AlertBook(Stage stage) {
    this.stage = stage;
    stored = stage.drawer(PipelineTopology.PUBLISHED, 'a');
  }

  /** Returns whether the result has ever had an alert. */
  boolean update(ResultId result, List<Finding> findings) {
    Map<String, Last> known = new TreeMap<>();
    stored.scan(
        result::write,
        (key, value) ->
            known.put(
                key.text(), new Last((Alert) ResultDecoder.message(value.block()), value.flag())));
    boolean any = !known.isEmpty() || !findings.isEmpty();
    for (Finding finding : findings) {
      Last last = known.remove(finding.id());
      boolean live = stage.now() < finding.liveUntil();
      if (last == null || !last.isOpen()) {
        send(
            result,
            message(finding, "raised", last == null ? 1 : last.alert().getRevision() + 1, live),
            live);
      } else {
        Alert update = message(finding, "updated", last.alert().getRevision() + 1, live);
        if (!ResultDecoder.finding(update).equals(ResultDecoder.finding(last.alert()))) {
          send(result, update, live || last.paged());
        }
      }
    }
    for (Last gone : known.values()) {
      if (gone.isOpen()) {
        Alert alert = gone.alert();
        send(
            result,
            Alert.newBuilder(alert)
                .setEvent(CLEARED)
                .setRevision(alert.getRevision() + 1)
                .setLive(gone.paged())
                .setComputedAt(Instant.ofEpochMilli(stage.now()))
                .build(),
            false);
      }
    }
    return any;
  }

  private Alert message(Finding finding, String event, long revision, boolean live) {
    Cell cell = finding.cell();
    boolean dyadic = !cell.target().isEmpty();
    return new Alert(
        finding.id(),
        finding.alert(),
        finding.kind(),
        event,
        revision,
        finding.period(),
        dyadic || cell.source().isEmpty() ? null : cell.source(),
        dyadic ? cell.source() : null,
        dyadic ? cell.target() : null,
        finding.severity(),
        ResultEncoder.number(finding.observed()),
        ResultEncoder.number(finding.expected()),
        finding.message(),
        live,
        Instant.ofEpochMilli(stage.now()));
  }

  private void send(ResultId result, Alert alert, boolean paged) {
    String id = alert.getId().toString();
    byte[] bytes = Wire.encode(alert);
    stage.send(new Route(Topic.ALERTS, Digest.spread(id), id), bytes);
    stored.put(key -> result.write(key).text(id), value -> value.block(bytes).flag(paged));
  }
}
