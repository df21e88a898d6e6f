package io.spillover.app.cli;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.cli.options.ViewOptions;
import io.spillover.app.console.Terminal;
import io.spillover.app.dashboard.Dashboard;
import io.spillover.app.places.StudyPlaces;
import io.spillover.app.report.LimitedMessages;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.HttpEndpoint;
import io.spillover.app.service.Routes;
import io.spillover.streams.Failures;
import io.spillover.study.spec.Study;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "view",
    description =
        "Compute every result from the study's files, without Kafka, and serve the dashboard.")
public final class ViewCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;
  @Mixin private ViewOptions options;

  @Override
  boolean runsUntilStopped() {
    return true;
  }

  @Override
  int run(Terminal terminal) {
    Study study = StudyPlaces.read(studyFile.read(), terminal);
    HttpEndpoint endpoint = options.endpoint();
    LimitedMessages rejects = LimitedMessages.ofRejects(terminal);
    LimitedMessages failures = LimitedMessages.ofFailures(terminal);
    try (DataDirectory data = DataDirectory.temporary();
        Dashboard dashboard =
            new Dashboard(study, options.shapes(study), data.subdirectory("dashboard"));
        Routes routes = new Routes(dashboard, endpoint);
        BatchTables tables = BatchTables.load(study, rejects::add, terminal)) {
      rejects.summarize();
      terminal.note(
          "The dashboard is at " + routes.address() + " and fills as results are computed.");
      dashboard.fill(
          tables.resolver(), terminal, result -> result.failures().forEach(failures::add));
      dashboard.warnings().values().forEach(terminal::warn);
      failures.summarize();
      terminal.note("All results are computed. Press Ctrl-C to stop.");
      while (true) {
        Failures.pause(Duration.ofHours(1));
      }
    }
  }
}
