package io.spillover.streams.admin;

import io.spillover.streams.Topic;
import io.spillover.streams.source.Mapping;
import io.spillover.study.UserError;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Whether a study may take over the data that were stored under its name. */
final class StudyEdits {
  private StudyEdits() {}

  /**
   * An edit keeps most of a study. Another study swaps half or more of the series for others, or
   * has other series and none of the models.
   */
  static void requireSameStudy(Study study, Manifest stored) {
    long dropped =
        stored.series().stream().filter(name -> !study.series().containsKey(name)).count();
    boolean added = !stored.seriesForms().keySet().containsAll(study.series().keySet());
    boolean modelsGone =
        !stored.models().isEmpty()
            && Collections.disjoint(stored.models(), study.models().keySet());
    if ((added && dropped > 0 && 2 * dropped >= stored.series().size())
        || (modelsGone && (added || dropped > 0))) {
      throw new UserError(
          ("the cluster holds another study named '%s', with the series %s and the models %s, where"
                  + " this one has %s and %s; give this one another name, or run once with"
                  + " --accept-loss to take back the other's results and go on in its place")
              .formatted(
                  study.name(),
                  new TreeSet<>(stored.series()),
                  new TreeSet<>(stored.models()),
                  study.series().keySet(),
                  study.models().keySet()));
    }
  }

  static void tellWhatIsGone(Study study, Manifest stored, Consumer<String> warnings) {
    List<String> gone =
        Stream.concat(
                stored.series().stream().filter(name -> !study.series().containsKey(name)),
                stored.models().stream().filter(name -> !study.models().containsKey(name)))
            .sorted()
            .toList();
    if (!gone.isEmpty() && !stored.study().isEmpty()) {
      warnings.accept(
          "the study no longer has "
              + String.join(", ", gone)
              + ", so those results are taken back; they return if you start the earlier study"
              + " again");
    }
  }

  /** Refuses an edit after which a topic's old and new messages would be read in different ways. */
  static void requireSameMappings(Study study, Manifest stored, Map<String, Mapping> mappings) {
    for (Series series : study.series().values()) {
      String before = stored.mappings().get(series.name());
      String now = Optional.ofNullable(mappings.get(series.name())).map(Mapping::digest).orElse("");
      if (before != null && !before.equals(now)) {
        throw new UserError(
            "%s: series '%s' was stored from a topic under other keys, another recoding or other places; undo the edit, or stop every instance and run once with --rebuild, which reads all its messages again from %s"
                .formatted(series.columns().place(), series.name(), Topic.INPUT.in(study)));
      }
    }
  }

  /** Refuses an edit that changes the form of stored data. */
  static void requireSameForms(Study study, Manifest stored, Consumer<String> warnings) {
    for (Series series : study.series().values()) {
      String form = stored.seriesForms().get(series.name());
      if (form == null && series.topic() == null) {
        warnings.accept(
            ("the series '%s' is new; records sent for it before now were rejected, and any rebuild"
                    + " will take them in, so send again only those that have ids")
                .formatted(series.name()));
      } else if (form != null && !form.equals(series.storedForm())) {
        throw new UserError(
            ("%s: series '%s' was stored with {%s} and now has {%s}; undo the edit, or stop every"
                    + " instance and run once with --rebuild, which makes the tables again from %s")
                .formatted(
                    series.columns().place(),
                    series.name(),
                    form,
                    series.storedForm(),
                    Topic.INPUT.in(study)));
      }
    }
  }
}
