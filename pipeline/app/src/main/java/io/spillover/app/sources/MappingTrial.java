package io.spillover.app.sources;

import io.spillover.app.console.Terminal;
import io.spillover.app.console.TextTable;
import io.spillover.app.files.series.BadRow;
import io.spillover.schemas.SourceMessage;
import io.spillover.streams.client.Connection;
import io.spillover.streams.source.Mapping;
import io.spillover.streams.source.SourceMessages;
import io.spillover.streams.wire.Formats;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.series.SourceTopic;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Admission;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Tries each series' mapping on a sample of its topic, and says what came of it. */
public final class MappingTrial {
  private MappingTrial() {}

  /** Returns whether every topic exists and has every field that is read. */
  public static boolean run(
      Study study, Connection connection, Consumer<BadRow> rejects, Terminal terminal) {
    TextTable table =
        new TextTable("llrrrrr")
            .row("series", "topic", "tried", "used", "filtered", "outside the units", "rejected");
    boolean sound = true;
    for (Series series : study.series().values()) {
      SourceTopic topic = series.topic();
      if (topic != null) {
        TopicMapping mapping = new TopicMapping(study, series, connection.formats(), terminal);
        List<SourceMessage> sample =
            TopicSample.read(connection, topic.name())
                .orElseThrow(
                    () ->
                        new UserError(
                            "%s: series.%s.topic: the cluster has no topic %s; create it, or correct its name"
                                .formatted(
                                    series.columns().place(),
                                    series.name(),
                                    Words.quote(topic.name()))));
        Map<Mapping.Outcome, Integer> outcomes = outcomes(study, series, mapping, sample, rejects);
        int read = outcomes.values().stream().mapToInt(Integer::intValue).sum();
        table.row(
            Stream.concat(
                    Stream.of(series.name(), topic.name()),
                    Stream.of(
                            Stream.of(sample.size()),
                            Stream.of(Mapping.Outcome.values())
                                .map(outcome -> outcomes.getOrDefault(outcome, 0)),
                            Stream.of(sample.size() - read))
                        .flatMap(counts -> counts)
                        .map(count -> String.format(Locale.ROOT, "%,d", count)))
                .toArray(String[]::new));
        if (read > 0 && !outcomes.containsKey(Mapping.Outcome.USED)) {
          terminal.warn(
              "series '%s' uses none of %s of %s; check its 'where'"
                  .formatted(series.name(), Words.count(sample.size(), "message"), topic.name()));
        }
        Optional<String> unseen = mapping.describeUnseen();
        unseen.ifPresent(problem -> terminal.note("error: " + problem));
        sound &= unseen.isEmpty();
      }
    }
    terminal.print("\n" + table.render());
    return sound;
  }

  private static Map<Mapping.Outcome, Integer> outcomes(
      Study study,
      Series series,
      Mapping mapping,
      List<SourceMessage> sample,
      Consumer<BadRow> rejects) {
    Admission admission = new Admission(study);
    long now = System.currentTimeMillis();
    Map<Mapping.Outcome, Integer> outcomes = new EnumMap<>(Mapping.Outcome.class);
    for (SourceMessage message : sample) {
      try {
        Mapping.Mapped mapped = Formats.patiently(() -> mapping.read(message));
        for (InputRecord record : mapped.records()) {
          admission.admit(record, now, now, () -> "");
        }
        outcomes.merge(mapped.outcome(), 1, Integer::sum);
      } catch (Rejection rejection) {
        rejects.accept(new BadRow(series.name(), SourceMessages.origin(message), rejection, ""));
      }
    }
    return outcomes;
  }
}
