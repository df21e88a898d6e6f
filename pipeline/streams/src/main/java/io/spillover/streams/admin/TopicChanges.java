package io.spillover.streams.admin;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.InternalNames;
import io.spillover.streams.Topic;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * How a study's topics differ from its manifest, by what it takes to mend that.
 *
 * @param stores why the stores can no longer be trusted, and must be made again from the input
 * @param published whether the record of what was published is lost
 * @param outputs the topics of results that were lost, whose results must be published again
 * @param rejects whether the rejects topic was lost
 * @param inputReplaced whether the input topic was deleted
 * @param inputGrew whether it has gained partitions
 */
record TopicChanges(
    List<String> stores,
    boolean published,
    List<String> outputs,
    boolean rejects,
    boolean inputReplaced,
    boolean inputGrew) {

  static final TopicChanges NONE =
      new TopicChanges(List.of(), false, List.of(), false, false, false);

  static TopicChanges between(
      Study study, Manifest manifest, Map<String, Manifest.KnownTopic> now) {
    Predicate<String> lost =
        name -> {
          Manifest.KnownTopic found = requireNonNull(now.get(name));
          // A topic that the manifest lacks is one that a later release has added.
          Manifest.KnownTopic known = manifest.topics().get(name);
          return known != null
              && (found.id().isEmpty()
                  || !found.id().equals(known.id())
                  || found.trimmed() > known.trimmed());
        };
    String input = Topic.INPUT.in(study);
    String admitted = InternalNames.changelog(study, InternalNames.ADMIT);
    String published = InternalNames.changelog(study, InternalNames.PUBLISHED);
    int inputPartitions = requireNonNull(now.get(input)).partitions();
    List<String> stores = new ArrayList<>();
    for (String name : InternalNames.derivedTopics(study)) {
      int partitions = requireNonNull(now.get(name)).partitions();
      boolean fits =
          name.equals(admitted)
              ? partitions == manifest.inputPartitions() || partitions == inputPartitions
              : partitions == manifest.partitions();
      if (lost.test(name)) {
        stores.add("the topic " + name + " was deleted or trimmed");
      } else if (!fits) {
        stores.add("the topic " + name + " has gained partitions");
      }
    }
    return new TopicChanges(
        stores,
        lost.test(published)
            || requireNonNull(now.get(published)).partitions() != manifest.partitions(),
        Topic.all().stream()
            .filter(topic -> topic != Topic.INPUT && topic != Topic.REJECTS)
            .map(topic -> topic.in(study))
            .filter(lost)
            .toList(),
        lost.test(Topic.REJECTS.in(study)),
        lost.test(input),
        !lost.test(input) && inputPartitions > manifest.inputPartitions());
  }

  /** Each change, in words. */
  List<String> describe(Study study) {
    List<String> changes = new ArrayList<>(stores);
    List<String> deleted = new ArrayList<>(outputs);
    if (published) {
      changes.add(
          "the topic "
              + InternalNames.changelog(study, InternalNames.PUBLISHED)
              + " was deleted or changed");
    }
    if (rejects) {
      deleted.add(Topic.REJECTS.in(study));
    }
    if (inputReplaced) {
      deleted.add(Topic.INPUT.in(study));
    }
    deleted.forEach(name -> changes.add("the topic " + name + " was deleted or trimmed"));
    if (inputGrew) {
      changes.add("the topic " + Topic.INPUT.in(study) + " has gained partitions");
    }
    return changes;
  }
}
