package io.spillover.streams.schedule;

import io.spillover.streams.InternalNames;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.ResultId;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.streams.store.Publication;
import io.spillover.study.ByteReader;
import io.spillover.study.result.DetectedAlert;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Sends results and tombstones, and remembers what it sent. Its store outlives a rebuild, so that
 * revisions go on rising and what no longer exists is still taken back.
 */
public final class Publisher {
  /** The prefix of the keys of publications. */
  public static final char PREFIX = 'p';

  private final StageContext stage;
  private final PrefixedStore stored;
  private final AlertPublisher alerts;

  public Publisher(StageContext stage) {
    this.stage = stage;
    alerts = new AlertPublisher(stage);
    stored = stage.store(InternalNames.PUBLISHED, PREFIX);
  }

  Publication last(ResultId id) {
    ByteReader value = stored.get(id::write);
    return value == null ? Publication.NONE : Publication.read(value);
  }

  /** Visits every result that was ever published here. */
  public void forEach(BiConsumer<ResultId, Publication> visitor) {
    stored.scanAll((key, value) -> visitor.accept(ResultId.read(key), Publication.read(value)));
  }

  void publish(
      ResultId id,
      Publication publication,
      Map<Destination, byte[]> messages,
      List<DetectedAlert> detectedAlerts) {
    Publication last = last(id);
    boolean hasAlerts =
        id.job().startsWith("alert/")
            && alerts.update(id, detectedAlerts, last.isToBeRepublished());
    if (!hasAlerts && messages.isEmpty() && last.destinations().isEmpty()) {
      return;
    }
    messages.forEach(stage::send);
    last.destinations().stream()
        .filter(destination -> !messages.containsKey(destination))
        .forEach(destination -> stage.send(destination, null));
    stored.put(id::write, publication::write);
    if (hasAlerts || id.job().startsWith("model/")) {
      stage.commitSoon();
    }
  }

  /** Sends messages that no later revision replaces or takes back. */
  void append(Map<Destination, byte[]> messages) {
    messages.forEach(stage::send);
  }

  void retract(ResultId id) {
    publish(id, new Publication(last(id).revision(), "", false, List.of()), Map.of(), List.of());
  }

  /** Once for each time that is asked for, marks all results to be published again, and says so. */
  public boolean republishOnce(long askedAt) {
    PrefixedStore done = stage.store(InternalNames.PUBLISHED, 'r');
    ByteReader last = done.get(key -> key);
    if (askedAt <= (last == null ? 0 : last.varLong())) {
      return false;
    }
    done.put(key -> key, value -> value.varLong(askedAt));
    Map<ResultId, Publication> all = new HashMap<>();
    forEach(all::put);
    all.forEach((id, publication) -> stored.put(id::write, publication.toBeRepublished()::write));
    return true;
  }
}
