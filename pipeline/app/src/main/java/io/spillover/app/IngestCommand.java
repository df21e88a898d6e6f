package io.spillover.app;

import io.spillover.app.console.Complaints;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.Feed;
import io.spillover.streams.Connection;
import io.spillover.streams.InputSender;
import io.spillover.streams.StatusView;
import io.spillover.streams.Topic;
import io.spillover.study.Study;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.reader.StudyReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "ingest",
    description = "Send the study's files to a running pipeline, then their watermarks.")
final class IngestCommand extends StudyCommand {
  @Parameters(paramLabel = "STUDY", description = "The study file.")
  private Path studyFile;

  @Option(
      names = "--series",
      arity = "2",
      paramLabel = "NAME FILE",
      hideParamSyntax = true,
      description = "Send this file for this series, and not the study's files. May be repeated.")
  private List<String> namesAndFiles = new ArrayList<>();

  @Option(names = "--wait", description = "Return only when the results reflect what was sent.")
  private boolean wait;

  @Mixin private ClusterOptions cluster;

  @Override
  int run(Terminal terminal) {
    Study study = StudyReader.read(studyFile);
    List<Feed.Source> sources = namesAndFiles.isEmpty() ? Feed.filesOf(study) : chosen(study);
    if (sources.isEmpty()) {
      throw new UserError(studyFile + ": no series has a file; name one with --series NAME FILE");
    }
    Connection connection = cluster.connection();
    try (StatusView status = new StatusView(study, connection);
        InputSender sender = new InputSender(study, connection)) {
      sources.forEach(source -> status.checkAccepts(source.series()));
      try (Feed feed = Feed.load(study, sources, terminal)) {
        feed.sendAll(sender, terminal);
        terminal.print(
            "Sent "
                + Words.count(feed.records(), "record")
                + " of "
                + Words.count(sources.size(), "file")
                + " to "
                + Topic.INPUT.in(study)
                + ".");
        Complaints rejects = Complaints.ofRejects(terminal);
        feed.forEachReject(row -> rejects.add(row.describe()));
        rejects.summarize();
        if (wait) {
          ExportCommand.awaitSettled(status, sender, terminal);
        }
        return rejects.isEmpty() ? DONE : FLAWED;
      }
    }
  }

  private List<Feed.Source> chosen(Study study) {
    return IntStream.range(0, namesAndFiles.size() / 2)
        .mapToObj(
            pair ->
                new Feed.Source(
                    study.findSeries(namesAndFiles.get(2 * pair)),
                    Path.of(namesAndFiles.get(2 * pair + 1))))
        .toList();
  }
}
