package io.spillover.streams.admin;

import io.spillover.schemas.Alert;
import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.PublishedResults;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.streams.codec.ResultId;
import io.spillover.streams.schedule.AlertPublisher;
import io.spillover.streams.schedule.Publisher;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.streams.store.Publication;
import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.result.ResultKind;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes the changelog of what was published from the output topics themselves, so that revisions
 * go on rising, no alert is raised twice, and results that no longer exist are still taken back.
 */
final class PublishedRestore {
  private final Study study;
  private final Map<ResultId, Long> revisions = new HashMap<>();
  private final Map<ResultId, Set<Destination>> destinations = new HashMap<>();
  private final Map<String, Alert> alerts = new HashMap<>();
  private final Set<String> paged = new HashSet<>();

  private PublishedRestore(Study study) {
    this.study = study;
  }

  static void restore(Study study, Connection connection, int partitions) {
    PublishedRestore restore = new PublishedRestore(study);
    List<Topic> topics =
        Stream.concat(
                Stream.of(Topic.REFITS, Topic.IMPACTS, Topic.WARNINGS, Topic.ALERTS),
                Stream.of(ResultKind.values()).map(Topic::of))
            .toList();
    try (TopicReader reader = new TopicReader(study, connection, topics)) {
      reader.catchUp(restore::accept);
    }
    try (Producer<byte[], byte[]> producer = connection.rawProducer()) {
      restore.entries(partitions).stream().map(producer::send).toList().forEach(Failures::await);
    }
  }

  private void accept(TopicReader.Delivery delivery) {
    String key = String.valueOf(delivery.key());
    byte[] value = delivery.value();
    SpecificRecord message = value == null ? null : ResultDecoder.message(value);
    if (message instanceof Alert alert) {
      alerts.put(key, alert);
      if (AlertPublisher.isCleared(alert)) {
        paged.remove(key);
      } else if (alert.getLive()) {
        paged.add(key);
      }
      result(alert).ifPresent(id -> revisions.putIfAbsent(id, 1L));
      return;
    }
    String[] parts = key.split("/", -1);
    if (delivery.topic() == Topic.ALERTS || parts.length < 2) {
      return;
    }
    Destination destination =
        new Destination(delivery.topic(), Digest.partitionHash(parts[0] + "/" + parts[1]), key);
    result(PublishedResults.jobId(delivery.topic(), parts[0], parts[1]), parts[1])
        .ifPresent(
            id -> {
              Set<Destination> current =
                  destinations.computeIfAbsent(id, none -> new LinkedHashSet<>());
              if (message == null) {
                current.remove(destination);
              } else {
                current.add(destination);
                revisions.merge(id, ResultDecoder.stamp(message).getRevision(), Math::max);
              }
            });
  }

  private List<ProducerRecord<byte[], byte[]>> entries(int partitions) {
    String changelog = InternalNames.changelog(study, InternalNames.PUBLISHED);
    List<ProducerRecord<byte[], byte[]>> entries = new ArrayList<>();
    revisions.forEach(
        (id, revision) -> {
          Publication last =
              new Publication(
                  revision,
                  Publication.RETRY,
                  false,
                  List.copyOf(destinations.getOrDefault(id, Set.of())));
          entries.add(
              new ProducerRecord<>(
                  changelog,
                  id.owner(partitions),
                  PrefixedStore.key(Publisher.PREFIX, id::write),
                  PrefixedStore.value(last::write)));
        });
    alerts.forEach(
        (key, alert) ->
            result(alert)
                .ifPresent(
                    id ->
                        entries.add(
                            new ProducerRecord<>(
                                changelog,
                                id.owner(partitions),
                                PrefixedStore.key(
                                    AlertPublisher.PREFIX, AlertPublisher.key(id, alert)),
                                PrefixedStore.value(
                                    AlertPublisher.value(alert, paged.contains(key)))))));
    return entries;
  }

  private static Optional<ResultId> result(Alert alert) {
    return result("alert/" + alert.getAlert(), alert.getPeriod().toString());
  }

  /** No two frequencies have labels of the same form. */
  private static Optional<ResultId> result(String jobId, String label) {
    return Stream.of(Frequency.values())
        .flatMapToInt(frequency -> frequency.parse(label).stream())
        .mapToObj(period -> new ResultId(jobId, period))
        .findFirst();
  }
}
