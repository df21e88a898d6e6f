package io.spillover.app.cli;

import io.spillover.app.cli.options.Strictness;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.draft.StudyDraft;
import io.spillover.study.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    description = "Draft a study from tables and a map, and check it against them.")
public final class InitCommand extends BaseCommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "Tables in any format that a series reads, a map, weights files, or a folder of these.")
  private List<Path> files = List.of();

  @Option(
      names = "--out",
      paramLabel = "STUDY",
      description = "Write this new file, and not to standard output.")
  private @Nullable Path out;

  @Option(names = "--entry", paramLabel = "NAME", description = "The table in a zip archive.")
  private @Nullable String entry;

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
  private @Nullable String sheet;

  @Mixin private Strictness strictness;

  @Override
  int run(Terminal terminal) {
    if (out != null && Files.exists(out)) {
      throw new UserError("--out " + out + " exists; name a new file");
    }
    StudyDraft draft =
        StudyDraft.of(files, entry, sheet, out == null ? Path.of("study.yaml") : out, terminal);
    if (out == null) {
      terminal.print(draft.text().stripTrailing());
    } else {
      write(out, draft.text());
      draft.summary().forEach(terminal::print);
      terminal.print(
          "Wrote %s. Check its guesses, then run: spillover %s %1$s"
              .formatted(out, draft.hasForecast() ? "demo" : "validate"));
    }
    draft.doubts().forEach(terminal::warn);
    return strictness.passes(terminal) ? SUCCESS : FAILURE;
  }

  private static void write(Path out, String study) {
    try {
      Files.writeString(out, study, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw new UserError(
          "--out " + out + " cannot be written; name a new file in a folder that you may write to",
          e);
    }
  }
}
