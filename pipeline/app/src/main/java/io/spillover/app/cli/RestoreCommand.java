package io.spillover.app.cli;

import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.streams.admin.InputBackup;
import io.spillover.study.Words;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "restore",
    description = "Fill a study's missing or empty input topic from a backup.")
public final class RestoreCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;

  @Parameters(index = "1", paramLabel = "FILE", description = "A file that 'backup' wrote.")
  private Path file;

  @Mixin private ClusterOptions cluster;

  @Override
  int run(Terminal terminal) {
    long messages = InputBackup.restore(studyFile.read(), cluster.connection(), file);
    terminal.print(
        "Restored "
            + Words.count(messages, "message")
            + ". The next start makes the results from them.");
    return SUCCESS;
  }
}
