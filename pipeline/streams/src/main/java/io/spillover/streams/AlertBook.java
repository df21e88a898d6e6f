package io.spillover.streams;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Alert;
import io.spillover.schemas.Wire;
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

  AlertBook(Stage stage) {
    this.stage = stage;
    stored = stage.drawer(PipelineTopology.PUBLISHED, 'a');
  }

  /** Returns whether the result has ever had an alert. */
  boolean update(ResultId result, List<Finding> findings) {
    Map<String, Alert> last = new TreeMap<>();
    stored.scan(
        result::write,
        (key, value) -> last.put(key.text(), (Alert) ResultDecoder.message(value.block())));
    boolean any = !last.isEmpty() || !findings.isEmpty();
    for (Finding finding : findings) {
      Alert before = last.remove(finding.id());
      boolean open = before != null && !CLEARED.contentEquals(before.getEvent());
      Alert alert =
          message(
              finding,
              open ? "updated" : "raised",
              before == null ? 1 : before.getRevision() + 1,
              stage.now() < finding.liveUntil() || (open && requireNonNull(before).getLive()));
      if (!open
          || !ResultDecoder.finding(alert).equals(ResultDecoder.finding(requireNonNull(before)))) {
        send(result, alert);
      }
    }
    for (Alert gone : last.values()) {
      if (!CLEARED.contentEquals(gone.getEvent())) {
        send(
            result,
            Alert.newBuilder(gone)
                .setEvent(CLEARED)
                .setRevision(gone.getRevision() + 1)
                .setComputedAt(Instant.ofEpochMilli(stage.now()))
                .build());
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

  private void send(ResultId result, Alert alert) {
    String id = alert.getId().toString();
    byte[] bytes = Wire.encode(alert);
    stage.send(new Route(Topic.ALERTS, Route.spread(id), id), bytes);
    stored.put(key -> result.write(key).text(id), value -> value.block(bytes));
  }
}
