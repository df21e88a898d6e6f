package io.spillover.streams.admin;

import io.spillover.schemas.Layout;
import io.spillover.schemas.Wire;
import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Markers;
import io.spillover.streams.StoredFormat;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.Manifest.KnownTopic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.StatusView;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes a cluster ready for a study, by carrying out a {@link RepairPlan} under the lock. The
 * manifest is saved last, so a start that follows a crash finds the same faults again.
 */
public final class Provisioner {
  private final Study study;
  private final PipelineSettings settings;
  private final Connection connection;
  private final StudyTopics topics;
  private final GroupOffsets offsets;
  private final ManifestTopic log;
  private final Consumer<String> warnings;

  private Provisioner(
      Study study,
      PipelineSettings settings,
      Admin admin,
      StudyTopics topics,
      ManifestTopic log,
      Consumer<String> warnings) {
    this.study = study;
    this.settings = settings;
    this.topics = topics;
    this.log = log;
    this.warnings = warnings;
    connection = settings.connection();
    offsets = new GroupOffsets(study, connection, admin, topics);
  }

  public static Manifest prepare(
      Study study, PipelineSettings settings, Consumer<String> warnings) {
    try (Admin admin = settings.connection().admin()) {
      settings.connection().formats().register(study, warnings);
      StudyTopics topics = new StudyTopics(study, admin, settings.connection().settings());
      topics.manifestTopicId();
      try (ManifestTopic log = new ManifestTopic(study, settings.connection())) {
        log.lock();
        Provisioner provisioner = new Provisioner(study, settings, admin, topics, log, warnings);
        Map<String, KnownTopic> found = topics.inspect();
        Manifest stored = provisioner.stored(found);
        return provisioner.carryOut(
            new RepairPlanner(study, settings, admin, topics, log, warnings).plan(stored, found));
      }
    }
  }

  private Manifest carryOut(RepairPlan plan) {
    Manifest stored = plan.stored();
    TopicChanges changes = plan.changes();
    plan.tell(study, warnings);
    Map<String, Long> watermarks =
        plan.rebuild() || changes.inputGrew() ? lastWatermarks(plan.found()) : Map.of();
    List<String> obsolete =
        new ArrayList<>(plan.rebuild() ? InternalNames.derivedTopics(study) : List.of());
    if (changes.published()) {
      obsolete.add(InternalNames.changelog(study, InternalNames.PUBLISHED));
    }
    topics.delete(obsolete);
    Map<String, KnownTopic> now = topics.createMissing(plan.inputPartitions(), stored.partitions());
    Optional.ofNullable(settings.inputRetention()).ifPresent(topics::setInputRetention);
    if (changes.published()) {
      PublishedRestore.restore(study, connection, stored.partitions());
    }
    GroupOffsets.Corrections corrections =
        plan.rebuild() ? offsets.fromStart() : plan.corrections();
    Manifest next = plan.next(study, settings, now, corrections.losses());
    mark(
        stored,
        next,
        watermarks,
        plan.inputEpoch() > stored.inputEpoch() || !corrections.losses().isEmpty());
    InputLosses.publish(
        study, connection, changes.rejects() ? next.losses() : corrections.losses());
    save(next, corrections);
    return next;
  }

  /** The manifest; else one made from the layout; else that of a study that has never run. */
  private Manifest stored(Map<String, KnownTopic> found) {
    // Reading the layout also refuses that of a later release.
    Layout layout =
        KnownTopic.exists(found, Topic.STATUS.in(study)) ? status(StatusView::layout) : null;
    Manifest manifest = log.manifest();
    if (manifest != null) {
      return manifest;
    }
    if (layout != null) {
      manifest = Manifest.of(layout, found);
    } else if (found.keySet().stream()
        .anyMatch(name -> topics.internal().contains(name) && KnownTopic.exists(found, name))) {
      // Nothing says what these were built for, so none of them counts as known.
      Map<String, KnownTopic> known = new HashMap<>();
      topics.internal().forEach(name -> known.put(name, KnownTopic.MISSING));
      manifest =
          Manifest.of(
              Manifest.initial(settings.partitions(), settings.partitions()).layout(), known);
    } else {
      return Manifest.initial(settings.partitions(), settings.partitions());
    }
    // Saved at once, since creating the missing topics would hide that they were.
    log.save(manifest);
    return manifest;
  }

  /**
   * Gives the input the watermarks that it lacks, and the marker at which a rebuild has caught up.
   */
  private void mark(
      Manifest stored, Manifest next, Map<String, Long> watermarks, boolean inputLost) {
    // Format 2 marked the end of a rebuild with a probe.
    boolean unmarked =
        next.rebuiltAt() > (stored.format() < StoredFormat.OWN_MARKERS ? 0 : stored.rebuiltAt());
    if (unmarked || !watermarks.isEmpty() || (inputLost && next.rebuiltAt() > 0)) {
      try (InputSender sender = new InputSender(study, connection)) {
        sender.seed(inputLost ? 0 : stored.inputPartitions(), watermarks);
        sender.marker(Markers.REBUILT, next.rebuiltAt());
      }
    }
  }

  private void save(Manifest next, GroupOffsets.Corrections corrections) {
    // The losses are saved before the offsets pass over them.
    log.save(next);
    offsets.set(corrections.offsets());
    try (Producer<String, byte[]> producer = connection.producer()) {
      Failures.await(
          producer.send(
              new ProducerRecord<>(
                  Topic.STATUS.in(study), 0, "layout", Wire.encode(next.layout()))));
    }
    log.repaired();
    if (!next.losses().isEmpty()) {
      warnings.accept(
          InputLosses.describe(study, next.losses())
              + " expired or were deleted before they could be used, and the results lack them;"
              + " send them again, and then start once with --accept-loss to end this warning");
    }
  }

  private Map<String, Long> lastWatermarks(Map<String, KnownTopic> found) {
    return KnownTopic.exists(found, Topic.STATUS.in(study))
        ? status(StatusView::watermarks)
        : Map.of();
  }

  private <T extends @Nullable Object> T status(Function<StatusView, T> question) {
    try (StatusView status = new StatusView(study, connection)) {
      return question.apply(status);
    }
  }
}
