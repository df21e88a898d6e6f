package io.spillover.streams;

import io.spillover.study.job.Finding;
import io.spillover.study.table.ByteReader;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Sends results and tombstones, and remembers what it sent. Its store outlives a rebuild, so that
 * revisions go on rising and what no longer exists is still taken back.
 */
final class Publisher {
  private final Stage stage;
  private final Drawer stored;
  private final AlertBook alerts;

  Publisher(Stage stage) {
    this.stage = stage;
    alerts = new AlertBook(stage);
    stored = stage.drawer(PipelineTopology.PUBLISHED, 'p');
  }

  Publication last(ResultId id) {
    ByteReader value = stored.get(id::write);
    return value == null ? Publication.NONE : Publication.read(value);
  }

  /** Visits every result that was ever published here. */
  void forEach(BiConsumer<ResultId, Publication> visitor) {
    stored.scanAll((key, value) -> visitor.accept(ResultId.read(key), Publication.read(value)));
  }

  void publish(
      ResultId id, Publication publication, Map<Route, byte[]> messages, List<Finding> findings) {
    Publication last = last(id);
    boolean hasAlerts = id.job().startsWith("alert/") && alerts.update(id, findings);
    if (!hasAlerts && messages.isEmpty() && last.routes().isEmpty()) {
      return;
    }
    messages.forEach(stage::send);
    last.routes().stream()
        .filter(route -> !messages.containsKey(route))
        .forEach(route -> stage.send(route, null));
    stored.put(id::write, publication::write);
    if (hasAlerts || id.job().startsWith("model/")) {
      stage.commitSoon();
    }
  }

  void retract(ResultId id) {
    publish(id, new Publication(last(id).revision(), "", false, List.of()), Map.of(), List.of());
  }
}
