package io.spillover.app.cli;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.cli.options.Strictness;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.app.places.StudyPlaces;
import io.spillover.app.report.LimitedMessages;
import io.spillover.app.report.ValidationReport;
import io.spillover.app.weights.WeightsReport;
import io.spillover.study.spec.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "validate",
    description = "Check the study and its files, and say what would be fitted.")
public final class ValidateCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;
  @Mixin private Strictness strictness;

  @Override
  int run(Terminal terminal) {
    Study study = StudyPlaces.read(studyFile.read(), terminal);
    LimitedMessages rejects = LimitedMessages.ofRejects(terminal);
    try (BatchTables tables = BatchTables.load(study, rejects::add, terminal)) {
      new ValidationReport(tables, terminal).print();
      WeightsReport.print(tables.resolver(), terminal);
    }
    rejects.summarize();
    return rejects.isEmpty() && strictness.passes(terminal) ? SUCCESS : FAILURE;
  }
}
