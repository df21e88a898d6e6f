package io.spillover.app.cli;

import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.Strictness;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.draft.StudyDraft;
import io.spillover.app.files.draft.TopicFeed;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.sources.SampleFile;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
      arity = "0..*",
      description =
          "Tables in any format that a series reads, a map, weights files, or a folder of these.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "STUDY",
      description = "Write this new file, and not to standard output.")
  private @Nullable Path out;

  @Option(names = "--entry", paramLabel = "NAME", description = "The table in a zip archive.")
  private @Nullable String entry;

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook.")
  private @Nullable String sheet;

  @Option(
      names = "--topic",
      paramLabel = "NAME",
      description = "Draft from a sample of this topic of your own.")
  private @Nullable String topic;

  @Option(
      names = "--schema",
      paramLabel = "FILE",
      description = "The .avsc of that topic's plain or single-object Avro. May be repeated.")
  private List<Path> schemas = new ArrayList<>();

  @Mixin private ClusterOptions cluster;
  @Mixin private Strictness strictness;

  @Override
  int run(Terminal terminal) {
    if (out != null && Files.exists(out)) {
      throw new UserError("--out " + out + " exists; name a new file");
    }
    StudyDraft draft = draft(out == null ? Path.of("study.yaml") : out, terminal);
    if (out == null) {
      terminal.print(draft.text().stripTrailing());
    } else {
      write(out, draft.text());
      draft.summary().forEach(terminal::print);
      terminal.print(
          "Wrote %s. Check its guesses, then run: spillover %s %1$s"
              .formatted(out, draft.suitsDemo() ? "demo" : "validate"));
    }
    draft.doubts().forEach(terminal::warn);
    return strictness.passes(terminal) ? SUCCESS : FAILURE;
  }

  private StudyDraft draft(Path study, Terminal terminal) {
    if (topic == null) {
      if (files.isEmpty() || !schemas.isEmpty()) {
        throw new UserError(
            schemas.isEmpty()
                ? "there is nothing to draft from; give a FILE, or --topic NAME"
                : "--schema describes a topic's messages; add --topic NAME, or remove it");
      }
      return StudyDraft.of(files, Optional.empty(), entry, sheet, study, terminal);
    }
    try (DataDirectory scratch = DataDirectory.temporary()) {
      SampleFile sample =
          SampleFile.write(cluster.connection(), topic, schemas, scratch.root(), terminal);
      TopicFeed feed =
          new TopicFeed(
              topic,
              Words.of(sample.topic().format()),
              schemas,
              sample.changeEvents() || sample.tombstones(),
              sample.file());
      return StudyDraft.of(files, Optional.of(feed), entry, sheet, study, terminal);
    }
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
