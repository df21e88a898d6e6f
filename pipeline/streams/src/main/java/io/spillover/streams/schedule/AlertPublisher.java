package io.spillover.streams.schedule;

import io.spillover.schemas.Alert;
import io.spillover.schemas.Wire;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.streams.codec.ResultEncoder;
import io.spillover.streams.codec.ResultId;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.Digest;
import io.spillover.study.result.DetectedAlert;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Turns what a rule finds into events: each alert is raised once, updated when it changes, and
 * cleared when it is no longer found. The last event of each is stored with the transaction that
 * sent it.
 */
public final class AlertPublisher {
  /** The prefix of the keys of alerts. */
  public static final char PREFIX = 'a';

  private static final String CLEARED = "cleared";

  private final StageContext stage;
  private final PrefixedStore stored;

  /**
   * {@code paged}: some event since it was raised was live, so whoever heard is told of its end.
   */
  private record Last(Alert alert, boolean paged) {
    boolean isOpen() {
      return !isCleared(alert);
    }
  }

  AlertPublisher(StageContext stage) {
    this.stage = stage;
    stored = stage.store(InternalNames.PUBLISHED, PREFIX);
  }

  /**
   * Returns whether the result has ever had an alert. {@code resend} updates unchanged ones too.
   */
  boolean update(ResultId result, List<DetectedAlert> detectedAlerts, boolean resend) {
    Map<String, Last> known = new TreeMap<>();
    stored.scan(
        result::write,
        (key, value) ->
            known.put(
                key.string(),
                new Last((Alert) ResultDecoder.message(value.sizedBytes()), value.bool())));
    boolean any = !known.isEmpty() || !detectedAlerts.isEmpty();
    for (DetectedAlert detected : detectedAlerts) {
      Last last = known.remove(detected.id());
      boolean live = stage.now() < detected.liveUntil();
      if (last == null || !last.isOpen()) {
        send(
            result,
            message(detected, "raised", last == null ? 1 : last.alert().getRevision() + 1, live),
            live);
      } else {
        Alert update = message(detected, "updated", last.alert().getRevision() + 1, live);
        if (resend || !ResultDecoder.alert(update).equals(ResultDecoder.alert(last.alert()))) {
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

  private Alert message(DetectedAlert detected, String event, long revision, boolean live) {
    return ResultEncoder.alert(detected, event, revision, live, Instant.ofEpochMilli(stage.now()));
  }

  private void send(ResultId result, Alert alert, boolean paged) {
    String id = alert.getId().toString();
    stage.send(new Destination(Topic.ALERTS, Digest.partitionHash(id), id), Wire.encode(alert));
    stored.put(key(result, alert), value(alert, paged));
  }

  public static boolean isCleared(Alert alert) {
    return CLEARED.contentEquals(alert.getEvent());
  }

  /** The key under which an alert's last event is stored. */
  public static PrefixedStore.Encoder key(ResultId result, Alert alert) {
    return out -> result.write(out).string(alert.getId().toString());
  }

  public static PrefixedStore.Encoder value(Alert alert, boolean paged) {
    return out -> out.sizedBytes(Wire.encode(alert)).bool(paged);
  }
}
