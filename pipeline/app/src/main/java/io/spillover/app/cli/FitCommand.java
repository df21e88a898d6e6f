package io.spillover.app.cli;

import io.spillover.app.batch.Batch;
import io.spillover.app.batch.BatchTables;
import io.spillover.app.cli.options.OutputOptions;
import io.spillover.app.cli.options.Strictness;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.app.places.StudyPlaces;
import io.spillover.app.report.Report;
import io.spillover.app.report.RowAccount;
import io.spillover.study.spec.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "fit",
    description =
        "Compute every result from the study's files, without Kafka, and print regression tables.")
public final class FitCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;
  @Mixin private Strictness strictness;

  @Mixin private OutputOptions output;

  @Override
  int run(Terminal terminal) {
    Study study = StudyPlaces.read(studyFile.read(), terminal);
    try (Report report = output.open(study, terminal);
        BatchTables tables = BatchTables.load(study, report::reject, terminal)) {
      if (output.printsTables()) {
        terminal.print(RowAccount.of(tables));
      }
      new Batch(tables.resolver(), terminal).run(report::accept);
      report.review(tables.resolver());
      return report.finish() && strictness.passes(terminal) ? SUCCESS : FAILURE;
    }
  }
}
