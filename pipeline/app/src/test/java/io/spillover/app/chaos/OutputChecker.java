package io.spillover.app.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.service.Exporter;
import io.spillover.schemas.Alert;
import io.spillover.schemas.Refit;
import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.TopicFollower;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.result.ResultKind;
import io.spillover.study.spec.Study;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.specific.SpecificRecord;

/** A read_committed consumer that records duplicates and other violations of the guarantees. */
final class OutputChecker implements AutoCloseable {
  private final Map<String, Long> revisions = new HashMap<>();
  private final Set<String> openAlerts = new HashSet<>();
  private final List<String> faults = new CopyOnWriteArrayList<>();
  private final Map<Topic, Integer> seen = new ConcurrentHashMap<>();
  private final TopicFollower follower;
  private volatile Instant lastRefit = Instant.MIN;

  OutputChecker(Study study, String broker) {
    follower =
        new TopicFollower(study, new Connection(broker, Map.of()), Exporter.TOPICS, this::see);
  }

  /** When the newest refit that it has seen was computed. */
  Instant lastRefit() {
    return lastRefit;
  }

  Map<Topic, Integer> assertAllWasWell() {
    assertThat(follower.isLive()).as(follower.failure()).isTrue();
    assertThat(faults).isEmpty();
    assertThat(seen)
        .containsKeys(
            Topic.REFITS, Topic.of(ResultKind.TABLES), Topic.of(ResultKind.LAGS), Topic.ALERTS);
    return Map.copyOf(seen);
  }

  @Override
  public void close() {
    follower.close();
  }

  private void see(TopicReader.Delivery delivery) {
    String key = delivery.topic() + " " + delivery.key();
    if (delivery.topic() == Topic.REJECTS) {
      faults.add("rejected " + key);
      return;
    }
    if (delivery.value() == null) {
      return;
    }
    seen.merge(delivery.topic(), 1, Integer::sum);
    SpecificRecord message = ResultDecoder.message(delivery.value());
    long revision =
        message instanceof Alert alert
            ? alert.getRevision()
            : ResultDecoder.stamp(message).getRevision();
    Long before = revisions.put(key, revision);
    if (before != null && before >= revision) {
      faults.add(key + ": revision " + revision + " after " + before);
    }
    if (message instanceof Alert alert) {
      boolean inTurn =
          switch (alert.getEvent().toString()) {
            case "raised" -> openAlerts.add(key);
            case "cleared" -> openAlerts.remove(key);
            default -> openAlerts.contains(key);
          };
      if (!inTurn) {
        faults.add(key + ": " + alert.getEvent() + " out of turn");
      }
    } else if (message instanceof Refit refit) {
      lastRefit = Collections.max(List.of(lastRefit, refit.getStamp().getComputedAt()));
    }
  }
}
