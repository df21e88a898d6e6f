package io.spillover.streams.admin;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Layout;
import io.spillover.schemas.Wire;
import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Markers;
import io.spillover.streams.StoredFormat;
import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.InstanceCheck;
import io.spillover.streams.client.StatusView;
import io.spillover.study.UserError;
import io.spillover.study.plan.Jobs;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Makes a cluster ready for a study. It compares the topics and the offsets with the {@link
 * Manifest}, mends from the input what was lost or changed, and refuses where that would lose data.
 * The manifest is saved last, so a start that follows a crash finds the same faults again.
 */
public final class Provisioner {
  private final Study study;
  private final PipelineSettings settings;
  private final PipelineSettings.Requests asked;
  private final Connection connection;
  private final Admin admin;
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
    this.admin = admin;
    this.topics = topics;
    this.log = log;
    this.warnings = warnings;
    // A restored input replaces all that the stores hold.
    asked =
        log.note() == ManifestTopic.Note.RESTORED
            ? new PipelineSettings.Requests(
                true, settings.requests().republish(), settings.requests().acceptLoss())
            : settings.requests();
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
        return new Provisioner(study, settings, admin, topics, log, warnings).prepare();
      }
    }
  }

  private Manifest prepare() {
    if (log.note() == ManifestTopic.Note.RESTORE_BEGUN && !asked.acceptLoss()) {
      throw new UserError(
          "a restore of %s has not finished; wait for it, or delete the topic and restore again, or add --rebuild --accept-loss to use the part that is there"
              .formatted(Topic.INPUT.in(study)));
    }
    Map<String, Manifest.KnownTopic> found = topics.inspect();
    Manifest stored = stored(found);
    boolean first = stored.topics().isEmpty();
    TopicChanges changes = first ? TopicChanges.NONE : TopicChanges.between(study, stored, found);
    if (!asked.acceptLoss()) {
      StudyEdits.requireSameStudy(study, stored);
    }
    if (!asked.rebuild() && !stored.seriesForms().isEmpty()) {
      StudyEdits.requireSameForms(study, stored, warnings);
    }
    int inputPartitions = requireNonNull(found.get(Topic.INPUT.in(study))).partitions();
    if (inputPartitions == 0) {
      inputPartitions = stored.inputPartitions();
    }
    List<String> damage = damage(stored, changes, found);
    boolean newInput = changes.inputReplaced() && !asked.rebuild();
    if (newInput && (!asked.acceptLoss() || inputPartitions != stored.inputPartitions())) {
      throw inputReplaced(inputPartitions == stored.inputPartitions());
    }
    boolean rejectsMendable =
        changes.rejects()
            && offsets.fromStart().losses().isEmpty()
            && stored.inputEpoch() == 0
            && !newInput;
    boolean alone = stopOthers(stored, changes, !damage.isEmpty() || rejectsMendable);

    for (Topic topic : Topic.all()) {
      Manifest.KnownTopic known = stored.topics().get(topic.in(study));
      if (known != null
          && exists(found, topic.in(study))
          && !isSame(known, found.get(topic.in(study)))) {
        topics.reconfigure(topic.in(study));
      }
    }
    boolean replacesInternal = asked.rebuild() || !damage.isEmpty() || changes.published();
    topics.checkPolicies(
        topics.names().stream()
            .filter(
                name ->
                    exists(found, name) && !(replacesInternal && topics.internal().contains(name)))
            .toList(),
        settings.inputRetention() != null,
        warnings);

    int inputEpoch = stored.inputEpoch() + (newInput ? 1 : 0);
    GroupOffsets.Corrections corrections = GroupOffsets.Corrections.NONE;
    if (damage.isEmpty() && !asked.rebuild() && !rejectsMendable) {
      topics.createMissing(inputPartitions, stored.partitions());
      if (changes.inputGrew()
          && !topics.addPartitions(
              InternalNames.changelog(study, InternalNames.ADMIT), inputPartitions)) {
        damage.add(
            "the topic %s has gained partitions (to lose nothing, give %s as many, or grant Alter on it)"
                .formatted(
                    Topic.INPUT.in(study), InternalNames.changelog(study, InternalNames.ADMIT)));
      } else if (alone) {
        corrections = offsets.check(inputEpoch);
        // An instance that has joined meanwhile had just checked them, and is moving them on.
        if (!members().isEmpty()) {
          corrections = GroupOffsets.Corrections.NONE;
        }
        if (corrections.unknown()) {
          damage.add(
              "the offsets of the group '"
                  + study.name()
                  + "' are lost, or lie past the ends of their topics");
        }
      }
    }
    boolean rebuild = asked.rebuild() || !damage.isEmpty() || rejectsMendable;
    if (rebuild) {
      requireWholeInput(stored, damage, changes);
      log.requestRepair(
          new ManifestTopic.Repair(damage.isEmpty() ? "a rebuild has begun" : damage.get(0), true));
    }
    StudyEdits.tellWhatIsGone(study, stored, warnings);
    tell(damage, changes, rebuild);
    Map<String, Long> watermarks =
        rebuild || changes.inputGrew() ? lastWatermarks(found) : Map.of();
    List<String> doomed = new ArrayList<>(rebuild ? InternalNames.derivedTopics(study) : List.of());
    if (changes.published()) {
      doomed.add(InternalNames.changelog(study, InternalNames.PUBLISHED));
    }
    topics.delete(doomed);
    Map<String, Manifest.KnownTopic> now =
        topics.createMissing(inputPartitions, stored.partitions());
    Optional.ofNullable(settings.inputRetention()).ifPresent(topics::setInputRetention);
    if (changes.published()) {
      PublishedRestore.restore(study, connection, stored.partitions());
    }
    if (rebuild) {
      corrections = offsets.fromStart();
    }
    Manifest next = next(stored, changes, found, now, rebuild, inputEpoch, corrections.losses());
    mark(stored, next, watermarks, newInput || !corrections.losses().isEmpty());
    InputLosses.publish(
        study, connection, changes.rejects() ? next.losses() : corrections.losses());
    save(next, corrections);
    return next;
  }

  /** The manifest; else one made from the layout; else that of a study that has never run. */
  private Manifest stored(Map<String, Manifest.KnownTopic> found) {
    // Reading the layout also refuses that of a later release.
    Layout layout = exists(found, Topic.STATUS.in(study)) ? status(StatusView::layout) : null;
    Manifest manifest = log.manifest();
    if (manifest != null) {
      return manifest;
    }
    if (layout != null) {
      manifest = Manifest.of(layout, found);
    } else if (found.keySet().stream()
        .anyMatch(name -> topics.internal().contains(name) && exists(found, name))) {
      // Nothing says what these were built for, so none of them counts as known.
      Map<String, Manifest.KnownTopic> known = new HashMap<>();
      topics.internal().forEach(name -> known.put(name, Manifest.KnownTopic.MISSING));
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

  /** Every reason for which the stores must be made again. */
  private List<String> damage(
      Manifest stored, TopicChanges changes, Map<String, Manifest.KnownTopic> found) {
    List<String> damage = new ArrayList<>(changes.stores());
    ManifestTopic.Repair repair = log.repair();
    if (repair != null && repair.rebuild() && !damage.contains(repair.reason())) {
      damage.add(repair.reason());
    }
    if (damage.isEmpty() && !stored.topics().isEmpty() && stored.generation().isEmpty()) {
      damage.add("a rebuild has begun");
    }
    List<String> changelogs =
        InternalNames.derivedTopics(study).stream()
            .filter(name -> StudyTopics.isChangelog(name) && exists(found, name))
            .toList();
    topics.offsets(changelogs, OffsetSpec.earliest()).entrySet().stream()
        .filter(start -> start.getValue() > 0)
        .map(start -> "the oldest entries of " + start.getKey().topic() + " were deleted")
        .distinct()
        .forEach(damage::add);
    return damage;
  }

  /** Waits for the instances that would be in the way, and says whether the group is empty. */
  private boolean stopOthers(Manifest stored, TopicChanges changes, boolean damaged) {
    if (members().isEmpty()) {
      return true;
    }
    String running = "another instance of '" + study.name() + "' is running; ";
    if (damaged
        || changes.published()
        || changes.inputGrew()
        || changes.inputReplaced()
        || log.repair() != null
        || offsets.inputIsOutOfRange()) {
      log.requestRepair(
          new ManifestTopic.Repair("another instance is mending the study's topics", false));
      StudyTopics.waitUntil(
          () -> members().isEmpty(), running + "stop them all, so that its topics can be mended");
    } else if (asked.rebuild()) {
      StudyTopics.waitUntil(() -> members().isEmpty(), running + "stop them all before --rebuild");
    } else if (!stored.study().equals(Jobs.fingerprint(study))) {
      // Two versions of a study would each take back the other's results.
      StudyTopics.waitUntil(
          () ->
              members().stream()
                  .allMatch(member -> member.matches(Pattern.quote(settings.instance()) + "-\\d+")),
          running
              + "it has another version of the study or of Spillover, so stop them all before you"
              + " start this one");
    }
    return members().isEmpty();
  }

  private void requireWholeInput(Manifest stored, List<String> damage, TopicChanges changes) {
    List<Manifest.InputLoss> gone = offsets.fromStart().losses();
    boolean replaced = stored.inputEpoch() > 0 || changes.inputReplaced();
    boolean knowingly =
        asked.acceptLoss()
            || log.note() == ManifestTopic.Note.LOSS_TOLD
            || log.note() == ManifestTopic.Note.RESTORED;
    if ((gone.isEmpty() && !replaced) || (asked.rebuild() && knowingly)) {
      return;
    }
    if (changes.inputReplaced()) {
      throw inputReplaced(false);
    }
    if (!damage.isEmpty()) {
      log.note(ManifestTopic.Note.LOSS_TOLD);
    }
    String lost =
        replaced
            ? "all that came before " + Topic.INPUT.in(study) + " was deleted"
            : InputLosses.describe(study, gone) + ", which have expired";
    throw new UserError(
        damage.isEmpty()
            ? "a rebuild would lose %s; go on without it, or add --accept-loss to make the results from the rest"
                .formatted(lost)
            : ("%s, and making the stores again from the input would lose %s; restore a backup, or"
                    + " run once with --rebuild to make the results from the rest")
                .formatted(String.join(" and ", damage), lost));
  }

  private UserError inputReplaced(boolean samePartitions) {
    log.note(ManifestTopic.Note.LOSS_TOLD);
    return new UserError(
        ("the topic %s was deleted, and with it all input that was unread; restore a backup, or run"
                + " once with --rebuild to make the results from the new topic alone%s")
            .formatted(
                Topic.INPUT.in(study),
                samePartitions
                    ? ", or with --accept-loss to keep the stored tables and add to them"
                    : ""));
  }

  private void tell(List<String> damage, TopicChanges changes, boolean rebuild) {
    damage.forEach(
        reason -> warnings.accept(reason + "; the stores are made again from the input"));
    changes
        .outputs()
        .forEach(
            name ->
                warnings.accept(
                    "the topic "
                        + name
                        + " was deleted or trimmed; every result is published again"));
    if (changes.published() && damage.isEmpty()) {
      warnings.accept(
          "the changelog of what was published was deleted or changed; it is made again from the"
              + " output topics");
    }
    if (changes.rejects()) {
      warnings.accept(
          "the topic "
              + Topic.REJECTS.in(study)
              + " was deleted; "
              + (rebuild
                  ? "the input is read again, which brings back all rejects but the bad rows of"
                      + " files"
                  : "the earlier rejects are lost"));
    }
  }

  private Manifest next(
      Manifest stored,
      TopicChanges changes,
      Map<String, Manifest.KnownTopic> found,
      Map<String, Manifest.KnownTopic> now,
      boolean rebuild,
      int inputEpoch,
      List<Manifest.InputLoss> newLosses) {
    long time = System.currentTimeMillis();
    String input = Topic.INPUT.in(study);
    Map<String, Manifest.KnownTopic> known = new TreeMap<>(now);
    known.replaceAll(
        (name, topic) ->
            isSame(topic, found.get(name))
                ? new Manifest.KnownTopic(
                    topic.id(), topic.partitions(), requireNonNull(found.get(name)).trimmed())
                : topic);
    // An output topic that has gained partitions is still written on those that it had.
    for (Topic topic : Topic.all()) {
      Manifest.KnownTopic before = stored.topics().get(topic.in(study));
      Manifest.KnownTopic present = requireNonNull(known.get(topic.in(study)));
      if (topic != Topic.INPUT && before != null && isSame(before, present)) {
        known.put(
            topic.in(study),
            new Manifest.KnownTopic(present.id(), before.partitions(), present.trimmed()));
      }
    }
    Map<String, String> forms = new TreeMap<>(rebuild ? Map.of() : stored.seriesForms());
    study.series().forEach((name, series) -> forms.put(name, series.storedForm()));
    boolean republish = asked.republish() || !changes.outputs().isEmpty();
    return new Manifest(
        StoredFormat.CURRENT,
        rebuild || changes.published() || stored.generation().isEmpty()
            ? UUID.randomUUID().toString()
            : stored.generation(),
        rebuild ? Math.max(time, stored.rebuiltAt() + 1) : stored.rebuiltAt(),
        republish ? Math.max(time, stored.republishedAt() + 1) : stored.republishedAt(),
        rebuild ? 0 : inputEpoch,
        requireNonNull(now.get(input)).partitions(),
        stored.partitions(),
        forms,
        study.series().keySet(),
        study.models().keySet(),
        Jobs.fingerprint(study),
        known,
        Stream.concat(
                rebuild || asked.acceptLoss() ? Stream.empty() : stored.losses().stream(),
                newLosses.stream())
            .distinct()
            .toList());
  }

  /**
   * Gives the input the watermarks that it lacks, and the marker at which a rebuild has caught up.
   */
  private void mark(
      Manifest stored, Manifest next, Map<String, Long> watermarks, boolean inputLost) {
    // Format 2 marked the end of a rebuild with a probe.
    boolean unmarked =
        next.rebuiltAt() > (stored.format() < StoredFormat.CURRENT ? 0 : stored.rebuiltAt());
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

  private Map<String, Long> lastWatermarks(Map<String, Manifest.KnownTopic> found) {
    return exists(found, Topic.STATUS.in(study)) ? status(StatusView::watermarks) : Map.of();
  }

  private <T extends @Nullable Object> T status(Function<StatusView, T> question) {
    try (StatusView status = new StatusView(study, connection)) {
      return question.apply(status);
    }
  }

  private List<String> members() {
    return InstanceCheck.members(study, admin);
  }

  private static boolean isSame(Manifest.KnownTopic one, Manifest.@Nullable KnownTopic other) {
    return other != null && one.id().equals(other.id());
  }

  private static boolean exists(Map<String, Manifest.KnownTopic> topics, String name) {
    return !Manifest.KnownTopic.MISSING.equals(topics.get(name));
  }
}
