package io.spillover.streams.admin;

import io.spillover.streams.Topic;
import io.spillover.study.UserError;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.function.Consumer;

/** Whether a study may take over the data that were stored under its name. */
final class StudyEdits {
  private StudyEdits() {}

  /** An edit keeps most series. A study that swaps half or more for others is another study. */
  static void requireSameStudy(Study study, Manifest stored) {
    List<String> dropped =
        stored.series().stream()
            .filter(name -> !study.series().containsKey(name))
            .sorted()
            .toList();
    List<String> added =
        study.series().keySet().stream()
            .filter(name -> !stored.seriesForms().containsKey(name))
            .toList();
    if (!added.isEmpty() && !dropped.isEmpty() && 2 * dropped.size() >= stored.series().size()) {
      throw new UserError(
          ("the cluster holds another study named '%s', with the series %s where this one has %s;"
                  + " give this one another name, or run once with --accept-loss to take back the"
                  + " other's results and go on in its place")
              .formatted(study.name(), String.join(", ", dropped), String.join(", ", added)));
    }
  }

  /** Refuses an edit that changes the form of stored data. */
  static void requireSameForms(Study study, Manifest stored, Consumer<String> warnings) {
    for (Series series : study.series().values()) {
      String form = stored.seriesForms().get(series.name());
      if (form == null) {
        warnings.accept(
            ("the series '%s' is new; records sent for it before now were rejected, and any rebuild"
                    + " will take them in, so send again only those that have ids")
                .formatted(series.name()));
      } else if (!form.equals(series.storedForm())) {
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
