package io.spillover.app;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.app.report.Complaints;
import io.spillover.app.report.Outline;
import io.spillover.app.weights.WeightsReport;
import io.spillover.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "validate",
    description = "Check the study and its files, and say what would be fitted.")
final class ValidateCommand extends StudyCommand {
  @Mixin private StudyFile studyFile;

  @Override
  int run(Terminal terminal) {
    Study study = studyFile.read();
    Complaints rejects = Complaints.ofRejects(terminal);
    try (BatchTables tables = BatchTables.load(study, rejects::add, terminal)) {
      new Outline(tables, terminal).print();
      WeightsReport.print(tables.archive(), terminal);
    }
    rejects.summarize();
    return rejects.isEmpty() ? DONE : FLAWED;
  }
}
