package io.spillover.streams.admin;

import io.spillover.schemas.Layout;
import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Topic;
import io.spillover.streams.client.InstanceCheck;
import io.spillover.streams.client.TopicReader;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Discards all that follows from the input, so that the next start reads it from the beginning. */
final class Rebuild {
  private static final Logger LOG = LoggerFactory.getLogger(Rebuild.class);

  /** Longer than a session, so that an instance that was killed has time to be missed. */
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private final Study study;
  private final Admin admin;

  Rebuild(Study study, Admin admin) {
    this.study = study;
    this.admin = admin;
  }

  static boolean isUnfinished(Layout layout) {
    return layout.getGeneration().isEmpty();
  }

  void discardDerivedData(Layout stored, Consumer<Layout> save) {
    if (offsets(Topic.INPUT, OffsetSpec.earliest()).values().stream()
        .anyMatch(offset -> offset > 0)) {
      throw new UserError(
          "the oldest records of "
              + Topic.INPUT.in(study)
              + " have expired, so a rebuild would lose them; undo the edit, or give the study a"
              + " new name and send the data again");
    }
    waitUntil(
        () -> !InstanceCheck.hasInstances(study, admin),
        "another instance of '" + study.name() + "' is running; stop them all before --rebuild");
    // From here on, a start that follows a crash finishes the job.
    save.accept(
        new Layout(
            stored.getFormat(),
            "",
            0L,
            stored.getInputPartitions(),
            stored.getPartitions(),
            stored.getSeries()));
    try {
      Failures.await(admin.deleteConsumerGroups(List.of(study.name())).all());
    } catch (GroupIdNotFoundException e) {
      LOG.debug("no offsets were committed", e);
    }
    Failures.await(admin.deleteTopics(remainingTopics()).all());
    waitUntil(() -> remainingTopics().isEmpty(), "the internal topics are not gone yet; try again");
  }

  private List<String> remainingTopics() {
    Set<String> existing = Failures.await(admin.listTopics().names());
    return InternalNames.derivedTopics(study).stream().filter(existing::contains).toList();
  }

  private Map<TopicPartition, Long> offsets(Topic topic, OffsetSpec which) {
    return TopicReader.offsets(admin, TopicReader.partitions(admin, study, List.of(topic)), which);
  }

  private static void waitUntil(BooleanSupplier condition, String otherwise) {
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (!condition.getAsBoolean()) {
      if (Instant.now().isAfter(deadline)) {
        throw new UserError(otherwise);
      }
      Failures.pause(Duration.ofMillis(200));
    }
  }
}
