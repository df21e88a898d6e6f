package io.spillover.app.cli;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.draft.StudyDraft;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "init", description = "Draft a study from a file's header and first rows.")
public final class InitCommand extends BaseCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "A table, such as a CSV or xlsx file, perhaps in a zip or gzip archive.")
  private Path file;

  @Option(
      names = "--out",
      paramLabel = "STUDY",
      description = "Write this new file, and not to standard output.")
  private @Nullable Path out;

  @Option(names = "--entry", paramLabel = "NAME", description = "The table in a zip archive.")
  private @Nullable String entry;

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
  private @Nullable String sheet;

  @Override
  int run(Terminal terminal) {
    FileFormat format = FileFormat.ofTable(entry, sheet);
    String study = StudyDraft.of(file, format, out == null ? Path.of("") : out.resolveSibling(""));
    if (out == null) {
      terminal.print(study.stripTrailing());
      return SUCCESS;
    }
    try {
      Files.writeString(out, study, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw new UserError(
          "--out "
              + out
              + (Files.exists(out)
                  ? " exists; name a new file"
                  : " cannot be written; name a file in a folder that you may write to"),
          e);
    }
    terminal.print("Wrote " + out + ". Check its guesses, then run: spillover validate " + out);
    return SUCCESS;
  }
}
