package io.spillover.app.cli;

import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.streams.admin.InputBackup;
import io.spillover.study.Words;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "backup",
    description = "Copy a study's input topic, from which all else follows, to a file.")
public final class BackupCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;

  @Option(names = "--out", paramLabel = "FILE", required = true, description = "The file to write.")
  private Path file;

  @Mixin private ClusterOptions cluster;

  @Override
  int run(Terminal terminal) {
    long messages = InputBackup.write(studyFile.read(), cluster.connection(), file, terminal::warn);
    terminal.print("Wrote " + Words.count(messages, "message") + " to " + file + ".");
    return SUCCESS;
  }
}
