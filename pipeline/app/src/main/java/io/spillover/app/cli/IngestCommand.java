package io.spillover.app.cli;

import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.Strictness;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.ingest.ChangeSender;
import io.spillover.app.files.ingest.LoadedFiles;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.app.places.StudyPlaces;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.InputHistory;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.StatusView;
import io.spillover.study.UserError;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "ingest",
    description =
        "Send what is new or changed in the study's files to a running pipeline, then their"
            + " watermarks.")
public final class IngestCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;
  @Mixin private Strictness strictness;

  @Option(
      names = "--series",
      arity = "2",
      paramLabel = "NAME FILE",
      hideParamSyntax = true,
      description =
          "Send this file, folder or pattern for this series, and not the study's files. May be"
              + " repeated.")
  private List<String> namesAndFiles = new ArrayList<>();

  @Option(
      names = "--withdraw",
      description =
          "These files are the whole series: withdraw what ingest sent before and they lack.")
  private boolean withdraw;

  @Option(
      names = "--append",
      description = "Send every row and withdraw nothing, without reading what was sent before.")
  private boolean append;

  @Option(
      names = "--follow",
      description = "Go on watching the files and folders, and send each change.")
  private boolean follow;

  @Option(
      names = "--every",
      paramLabel = "TIME",
      defaultValue = "2s",
      description =
          "How often --follow polls; a file must be unchanged for this long (default:"
              + " ${DEFAULT-VALUE}).")
  private Duration every;

  @Option(names = "--wait", description = "Return only when the results reflect what was sent.")
  private boolean wait;

  @Mixin private ClusterOptions cluster;

  @Override
  boolean runsUntilStopped() {
    return follow;
  }

  @Override
  int run(Terminal terminal) {
    Study study = StudyPlaces.read(studyFile.read(), terminal);
    List<SeriesSource> sources =
        namesAndFiles.isEmpty() ? SeriesSource.allOf(study) : chosen(study);
    if (sources.isEmpty()) {
      throw new UserError(
          studyFile.path() + ": no series has a file; name one with --series NAME FILE");
    }
    if (withdraw && append) {
      throw new UserError("--append withdraws nothing; give either it or --withdraw");
    }
    if (every.isZero()) {
      throw new UserError("--every 0 gives a file no time to be written; give a time such as 2s");
    }
    Connection connection = cluster.connection();
    try (StatusView status = new StatusView(study, connection, terminal::warn);
        InputSender sender = new InputSender(study, connection);
        InputHistory history = new InputHistory(study, connection);
        ChangeSender changes =
            new ChangeSender(
                study, sources.stream().map(SeriesSource::series).toList(), terminal)) {
      sources.forEach(source -> status.checkAccepts(source.series()));
      IngestBatch batch =
          new IngestBatch(
              study,
              new IngestBatch.Options(withdraw, append, follow, wait),
              status,
              sender,
              history,
              changes,
              terminal);
      if (follow) {
        batch.follow(sources, every);
      }
      try (LoadedFiles loaded = LoadedFiles.load(study, sources, terminal)) {
        return batch.send(loaded) && strictness.passes(terminal) ? SUCCESS : FAILURE;
      }
    }
  }

  private List<SeriesSource> chosen(Study study) {
    Map<Series, List<Path>> paths = new LinkedHashMap<>();
    for (int i = 0; i < namesAndFiles.size(); i += 2) {
      paths
          .computeIfAbsent(study.findSeries(namesAndFiles.get(i)), unused -> new ArrayList<>())
          .add(Path.of(namesAndFiles.get(i + 1)));
    }
    return paths.entrySet().stream()
        .map(named -> new SeriesSource(named.getKey(), named.getValue()))
        .toList();
  }
}
