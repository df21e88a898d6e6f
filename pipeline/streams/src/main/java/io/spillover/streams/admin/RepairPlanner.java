package io.spillover.streams.admin;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.InternalNames;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.Manifest.KnownTopic;
import io.spillover.streams.client.InstanceCheck;
import io.spillover.study.UserError;
import io.spillover.study.plan.Jobs;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;

/**
 * Compares the topics and the offsets with the {@link Manifest}, and decides what a start must
 * mend. It refuses where that would lose data, and has the instances stop that would be in the way.
 */
final class RepairPlanner {
  private final Study study;
  private final PipelineSettings settings;
  private final PipelineSettings.Requests asked;
  private final Admin admin;
  private final StudyTopics topics;
  private final GroupOffsets offsets;
  private final ManifestTopic log;
  private final Consumer<String> warnings;

  RepairPlanner(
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
    offsets = new GroupOffsets(study, settings.connection(), admin, topics);
  }

  RepairPlan plan(Manifest stored, Map<String, KnownTopic> found) {
    TopicChanges changes =
        stored.topics().isEmpty() ? TopicChanges.NONE : TopicChanges.between(study, stored, found);
    int inputPartitions =
        KnownTopic.exists(found, Topic.INPUT.in(study))
            ? requireNonNull(found.get(Topic.INPUT.in(study))).partitions()
            : stored.inputPartitions();
    boolean newInput = changes.inputReplaced() && !asked.rebuild();
    requireConsent(stored, newInput, inputPartitions == stored.inputPartitions());
    int inputEpoch = stored.inputEpoch() + (newInput ? 1 : 0);

    List<String> damage = damage(stored, changes, found);
    boolean rejectsMendable =
        changes.rejects() && inputEpoch == 0 && offsets.fromStart().losses().isEmpty();
    boolean alone = stopOthers(stored, changes, !damage.isEmpty() || rejectsMendable);
    checkSettings(stored, found, asked.rebuild() || !damage.isEmpty() || changes.published());

    GroupOffsets.Corrections corrections = GroupOffsets.Corrections.NONE;
    if (damage.isEmpty() && !asked.rebuild() && !rejectsMendable) {
      topics.createMissing(inputPartitions, stored.partitions());
      String changelog = InternalNames.changelog(study, InternalNames.ADMIT);
      if (changes.inputGrew() && !topics.addPartitions(changelog, inputPartitions)) {
        damage.add(
            "the topic %s has gained partitions (to lose nothing, give %s as many, or grant Alter on it)"
                .formatted(Topic.INPUT.in(study), changelog));
      } else if (alone) {
        corrections = checkOffsets(inputEpoch);
      }
    }
    if (corrections.unknown()) {
      damage.add(
          "the offsets of the group '%s' are lost, or lie past the ends of their topics"
              .formatted(study.name()));
    }
    boolean rebuild = asked.rebuild() || !damage.isEmpty() || rejectsMendable;
    if (rebuild) {
      requireWholeInput(stored, damage, changes);
      log.requestRepair(
          new ManifestTopic.Repair(damage.isEmpty() ? "a rebuild has begun" : damage.get(0), true));
    }
    return new RepairPlan(
        stored, found, changes, damage, rebuild, inputPartitions, inputEpoch, corrections);
  }

  private void requireConsent(Manifest stored, boolean newInput, boolean samePartitions) {
    if (log.note() == ManifestTopic.Note.RESTORE_BEGUN && !asked.acceptLoss()) {
      throw new UserError(
          "a restore of %s has not finished; wait for it, or delete the topic and restore again, or add --rebuild --accept-loss to use the part that is there"
              .formatted(Topic.INPUT.in(study)));
    }
    if (!asked.acceptLoss()) {
      StudyEdits.requireSameStudy(study, stored);
    }
    if (!asked.rebuild() && !stored.seriesForms().isEmpty()) {
      StudyEdits.requireSameForms(study, stored, warnings);
      StudyEdits.requireSameMappings(study, stored, settings.mappings());
    }
    if (newInput && !(asked.acceptLoss() && samePartitions)) {
      throw inputReplaced(samePartitions);
    }
  }

  /** Internal topics that are about to be replaced may have any. */
  private void checkSettings(
      Manifest stored, Map<String, KnownTopic> found, boolean replacesInternal) {
    for (Topic topic : Topic.all()) {
      String name = topic.in(study);
      KnownTopic known = stored.topics().get(name);
      if (known != null && KnownTopic.exists(found, name) && !known.isSame(found.get(name))) {
        topics.reconfigure(name);
      }
    }
    topics.checkPolicies(
        topics.names().stream()
            .filter(
                name ->
                    KnownTopic.exists(found, name)
                        && !(replacesInternal && topics.internal().contains(name)))
            .toList(),
        settings.inputRetention() != null,
        warnings);
  }

  private GroupOffsets.Corrections checkOffsets(int inputEpoch) {
    GroupOffsets.Corrections corrections = offsets.check(inputEpoch);
    // An instance that has joined meanwhile had just checked them, and is moving them on.
    return members().isEmpty() ? corrections : GroupOffsets.Corrections.NONE;
  }

  /** Every reason for which the stores must be made again. */
  private List<String> damage(
      Manifest stored, TopicChanges changes, Map<String, KnownTopic> found) {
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
            .filter(name -> StudyTopics.isChangelog(name) && KnownTopic.exists(found, name))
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

  private List<String> members() {
    return InstanceCheck.members(study, admin);
  }
}
