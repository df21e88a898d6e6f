package io.spillover.app.cli.options;

import io.spillover.app.console.Terminal;
import io.spillover.app.report.Report;
import io.spillover.app.report.ResultFiles;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The options of the commands that write result files. */
public final class OutputOptions {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where to write the result files.")
  private Path directory;

  @Option(
      names = "--print",
      paramLabel = "WHICH",
      defaultValue = "last",
      description =
          "The regression tables to print: last (each model's latest; the default), all or none.")
  private Report.Print print;

  public boolean printsTables() {
    return print != Report.Print.NONE;
  }

  public Report open(Study study, Terminal terminal) {
    return new Report(new ResultFiles(study, directory), print, terminal);
  }
}
