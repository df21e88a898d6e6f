package io.spillover.streams.admin;

import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.client.Connection;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Compares the cluster with the manifest while the pipeline runs, on a thread of its own. */
public final class TopicWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicWatch.class);
  private static final Duration INTERVAL = Duration.ofSeconds(2);

  private final Study study;
  private final Connection connection;
  private final Manifest manifest;
  private final Admin admin;
  private final StudyTopics topics;
  private final String manifestTopicId;
  private final Thread thread = new Thread(this::watch, "spillover-topics");
  private volatile @Nullable String change;

  public TopicWatch(Study study, Connection connection, Manifest manifest) {
    this.study = study;
    this.connection = connection;
    this.manifest = manifest;
    admin = connection.admin();
    topics = new StudyTopics(study, admin, connection.settings());
    manifestTopicId = topics.manifestTopicId();
    thread.setDaemon(true);
    thread.start();
  }

  /** Why the pipeline must stop and be provisioned again, if that is known. */
  public Optional<String> change() {
    return Optional.ofNullable(change);
  }

  /** Looks at once, as after a failure that a change would explain. */
  public Optional<String> changeNow() {
    try (ManifestTopic log = new ManifestTopic(study, connection)) {
      look(log);
    } catch (KafkaException e) {
      LOG.debug("cannot look at the topics", e);
    }
    return change();
  }

  /** Has all instances stop, and the next start make the stores again. */
  public void requestRebuild(String reason) {
    try (ManifestTopic log = new ManifestTopic(study, connection)) {
      look(log);
      // After another change, the stores that disagreed may be gone already.
      if (change == null) {
        log.requestRepair(new ManifestTopic.Repair(reason, true));
      }
    }
  }

  @Override
  public void close() {
    thread.interrupt();
    Failures.uninterrupted(() -> admin.close(Duration.ZERO));
  }

  private void watch() {
    try (ManifestTopic log = new ManifestTopic(study, connection)) {
      while (change == null && !Thread.currentThread().isInterrupted()) {
        LockSupport.parkNanos(INTERVAL.toNanos());
        try {
          look(log);
        } catch (RuntimeException e) {
          LOG.debug("cannot look at the topics", e);
        }
      }
    }
  }

  private void look(ManifestTopic log) {
    List<String> changes = TopicChanges.between(study, manifest, topics.inspect()).describe(study);
    if (!changes.isEmpty()) {
      change = String.join(" and ", changes);
      return;
    }
    if (!topics.describe(InternalNames.manifestTopic(study)).id().equals(manifestTopicId)) {
      change = "the topic " + InternalNames.manifestTopic(study) + " was deleted";
      return;
    }
    log.refresh();
    ManifestTopic.Repair repair = log.repair();
    Manifest current = log.manifest();
    if (repair != null) {
      change = repair.reason();
    } else if (current == null || !manifest.runsAlike(current)) {
      change = "another instance has mended the study's topics";
    }
  }

  /**
   * Creates the topics that are missing, since a write to one would keep the pipeline from
   * stopping. Their ids show the next start that they are new.
   */
  public void unblockWrites() {
    try {
      // Without the manifest, only its absence shows that a topic was lost.
      if (topics.describe(InternalNames.manifestTopic(study)).id().equals(manifestTopicId)) {
        topics.createMissing(manifest.inputPartitions(), manifest.partitions());
      }
    } catch (KafkaException | UserError e) {
      LOG.debug("cannot create the missing topics", e);
    }
  }
}
