package io.spillover.streams.admin;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.StoredFormat;
import io.spillover.streams.Topic;
import io.spillover.study.Words;
import io.spillover.study.plan.Jobs;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What a start must do to the cluster.
 *
 * @param found the topics before anything was done to them
 * @param damage every reason for which the stores cannot be trusted
 * @param corrections of the offsets, unless a rebuild sets them all
 */
record RepairPlan(
    Manifest stored,
    Map<String, Manifest.KnownTopic> found,
    TopicChanges changes,
    List<String> damage,
    boolean rebuild,
    int inputPartitions,
    int inputEpoch,
    GroupOffsets.Corrections corrections) {

  void tell(Study study, Consumer<String> warnings) {
    StudyEdits.tellWhatIsGone(study, stored, warnings);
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

  /** The manifest once it is carried out, and the topics are as they are {@code now}. */
  Manifest next(
      Study study,
      PipelineSettings settings,
      Map<String, Manifest.KnownTopic> now,
      List<Manifest.InputLoss> newLosses) {
    PipelineSettings.Requests asked = settings.requests();
    long time = System.currentTimeMillis();
    String input = Topic.INPUT.in(study);
    Map<String, Manifest.KnownTopic> known = new TreeMap<>(now);
    known.replaceAll(
        (name, topic) ->
            topic.isSame(found.get(name))
                ? new Manifest.KnownTopic(
                    topic.id(), topic.partitions(), requireNonNull(found.get(name)).trimmed())
                : topic);
    // An output topic that has gained partitions is still written on those that it had.
    for (Topic topic : Topic.all()) {
      Manifest.KnownTopic before = stored.topics().get(topic.in(study));
      Manifest.KnownTopic present = requireNonNull(known.get(topic.in(study)));
      if (topic != Topic.INPUT && before != null && before.isSame(present)) {
        known.put(
            topic.in(study),
            new Manifest.KnownTopic(present.id(), before.partitions(), present.trimmed()));
      }
    }
    Map<String, String> forms = new TreeMap<>(rebuild ? Map.of() : stored.seriesForms());
    study.series().forEach((name, series) -> forms.put(name, series.storedForm()));
    Map<String, String> mappings = new TreeMap<>(stored.mappings());
    mappings.replaceAll((series, digest) -> rebuild ? "" : digest);
    settings.mappings().forEach((series, mapping) -> mappings.put(series, mapping.digest()));
    String format = Words.of(settings.connection().formats().output());
    boolean republish =
        asked.republish()
            || !changes.outputs().isEmpty()
            || (!stored.outputFormat().isEmpty() && !format.equals(stored.outputFormat()));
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
            .toList(),
        mappings,
        format);
  }
}
