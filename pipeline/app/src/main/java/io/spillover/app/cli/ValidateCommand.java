package io.spillover.app.cli;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.Strictness;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.app.places.StudyPlaces;
import io.spillover.app.report.LimitedMessages;
import io.spillover.app.report.ValidationReport;
import io.spillover.app.sources.MappingTrial;
import io.spillover.app.sources.TopicMapping;
import io.spillover.app.weights.WeightsReport;
import io.spillover.streams.client.Connection;
import io.spillover.study.spec.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "validate",
    description = "Check the study and its files, and say what would be fitted.")
public final class ValidateCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;
  @Mixin private Strictness strictness;
  @Mixin private ClusterOptions cluster;

  @Override
  int run(Terminal terminal) {
    Study study = StudyPlaces.read(studyFile.read(), terminal);
    LimitedMessages rejects = LimitedMessages.ofRejects(terminal);
    try (BatchTables tables = BatchTables.load(study, rejects::add, terminal)) {
      new ValidationReport(tables, terminal).print();
      WeightsReport.print(tables.resolver(), terminal);
    }
    boolean mapped =
        study.series().values().stream().allMatch(series -> series.topic() == null)
            || tryTopics(study, rejects, terminal);
    rejects.summarize();
    return mapped && rejects.isEmpty() && strictness.passes(terminal) ? SUCCESS : FAILURE;
  }

  /** The study itself can be checked where no broker runs, unless one was named. */
  private boolean tryTopics(Study study, LimitedMessages rejects, Terminal terminal) {
    Connection connection = cluster.connection();
    if (!cluster.isExternal() && !cluster.hasEmbeddedBroker()) {
      study.series().values().stream()
          .filter(series -> series.topic() != null && !series.topic().schemas().isEmpty())
          .forEach(series -> new TopicMapping(study, series, connection.formats(), terminal));
      terminal.note(
          "note: no topic was read; give --bootstrap-servers to try the series on their messages.");
      return true;
    }
    return MappingTrial.run(study, connection, rejects::add, terminal);
  }
}
