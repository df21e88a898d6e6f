package io.spillover.app;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Complaints;
import io.spillover.app.console.Outline;
import io.spillover.app.console.Terminal;
import io.spillover.app.weights.WeightsReport;
import io.spillover.study.Study;
import io.spillover.study.reader.StudyReader;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "validate",
    description = "Check the study and its files, and say what would be fitted.")
final class ValidateCommand extends StudyCommand {
  @Parameters(paramLabel = "STUDY", description = "The study file.")
  private Path studyFile;

  @Override
  int run(Terminal terminal) {
    Study study = StudyReader.read(studyFile);
    Complaints rejects = Complaints.ofRejects(terminal);
    try (BatchTables tables = BatchTables.load(study, rejects::add, terminal)) {
      new Outline(tables, terminal).print();
      WeightsReport.print(tables.archive(), terminal);
    }
    rejects.summarize();
    return rejects.isEmpty() ? DONE : FLAWED;
  }
}
