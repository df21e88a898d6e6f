package io.spillover.app;

import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Complaints;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.Feed;
import io.spillover.app.files.FolderWatch;
import io.spillover.app.files.Releases;
import io.spillover.streams.Connection;
import io.spillover.streams.Failures;
import io.spillover.streams.InputHistory;
import io.spillover.streams.InputSender;
import io.spillover.streams.StatusView;
import io.spillover.streams.Topic;
import io.spillover.study.Digest;
import io.spillover.study.Series;
import io.spillover.study.Study;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.reader.StudyReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "ingest",
    description =
        "Send what is new or changed in the study's files to a running pipeline, then their"
            + " watermarks.")
final class IngestCommand extends StudyCommand {
  @Parameters(paramLabel = "STUDY", description = "The study file.")
  private Path studyFile;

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
          "How often --follow looks; a file must rest this long (default: ${DEFAULT-VALUE}).")
  private Duration every;

  @Option(names = "--wait", description = "Return only when the results reflect what was sent.")
  private boolean wait;

  @Mixin private ClusterOptions cluster;

  @Override
  boolean isEndless() {
    return follow;
  }

  @Override
  int run(Terminal terminal) {
    Study study = StudyReader.read(studyFile);
    List<Feed.Source> sources = namesAndFiles.isEmpty() ? Feed.filesOf(study) : chosen(study);
    if (sources.isEmpty()) {
      throw new UserError(studyFile + ": no series has a file; name one with --series NAME FILE");
    }
    if (withdraw && append) {
      throw new UserError("--append withdraws nothing; give either it or --withdraw");
    }
    if (every.isZero()) {
      throw new UserError("--every 0 gives a file no time to be written; give a time such as 2s");
    }
    Connection connection = cluster.connection();
    try (StatusView status = new StatusView(study, connection);
        InputSender sender = new InputSender(study, connection);
        InputHistory history = new InputHistory(study, connection);
        Releases releases =
            new Releases(study, sources.stream().map(Feed.Source::series).toList(), terminal)) {
      sources.forEach(source -> status.checkAccepts(source.series()));
      Shipment shipment = new Shipment(study, status, sender, history, releases, terminal);
      if (follow) {
        shipment.follow(sources);
      }
      try (Feed feed = Feed.load(study, sources, terminal)) {
        return shipment.send(feed) ? DONE : FLAWED;
      }
    }
  }

  private List<Feed.Source> chosen(Study study) {
    Map<Series, List<Path>> paths = new LinkedHashMap<>();
    for (int i = 0; i < namesAndFiles.size(); i += 2) {
      paths
          .computeIfAbsent(study.findSeries(namesAndFiles.get(i)), unused -> new ArrayList<>())
          .add(Path.of(namesAndFiles.get(i + 1)));
    }
    return paths.entrySet().stream()
        .map(named -> new Feed.Source(named.getKey(), named.getValue()))
        .toList();
  }

  /** Sends files over the command's connections. */
  private final class Shipment {
    private final Study study;
    private final StatusView status;
    private final InputSender sender;
    private final InputHistory history;
    private final Releases releases;
    private final Terminal terminal;
    private final Set<String> reported = new HashSet<>();

    Shipment(
        Study study,
        StatusView status,
        InputSender sender,
        InputHistory history,
        Releases releases,
        Terminal terminal) {
      this.study = study;
      this.status = status;
      this.sender = sender;
      this.history = history;
      this.releases = releases;
      this.terminal = terminal;
    }

    /** Ends only by being stopped, or by a failure of Kafka. */
    void follow(List<Feed.Source> sources) {
      terminal.note(
          "Watching "
              + sources.stream()
                  .flatMap(source -> source.named().stream())
                  .distinct()
                  .map(Path::toString)
                  .collect(joining(", "))
              + "; stop with Ctrl-C.");
      FolderWatch watch = new FolderWatch(sources);
      while (true) {
        for (Feed.Source source : watch.poll()) {
          try (Feed feed = loadOrComplain(source)) {
            if (feed != null && watch.isUnchanged(source)) {
              send(feed);
            }
          }
        }
        Failures.pause(every);
      }
    }

    private @Nullable Feed loadOrComplain(Feed.Source source) {
      try {
        return Feed.load(study, List.of(source), terminal);
      } catch (UserError e) {
        if (Thread.currentThread().isInterrupted()) {
          throw e;
        }
        terminal.note(
            "error: "
                + e.getMessage()
                + ". Series '"
                + source.series().name()
                + "' waits until its files change.");
        return null;
      }
    }

    /** Returns whether no row was rejected. */
    boolean send(Feed feed) {
      boolean incomplete = !append && !recall();
      long records = releases.send(feed, withdraw, incomplete, sender::send);
      Complaints rejects = Complaints.ofRejects(terminal);
      feed.finish(
          sender,
          row -> {
            // A watched series is read whole at each change, and its old faults are no news.
            boolean news = !follow || reported.add(Digest.of(row.describe()));
            if (news) {
              rejects.add(row);
            }
            return news;
          });
      terminal.print(
          "Sent "
              + Words.count(records, "record")
              + " of "
              + Words.count(feed.fileCount(), "file")
              + " to "
              + Topic.INPUT.in(study)
              + ".");
      rejects.summarize();
      if (wait) {
        ExportCommand.awaitSettled(status, sender, terminal);
      }
      return rejects.isEmpty();
    }

    /** Reads what was sent before, and returns whether that is all of it. */
    private boolean recall() {
      String topic = Topic.INPUT.in(study);
      if (!history.catchUp(releases::remember)) {
        if (withdraw) {
          throw new UserError(
              "--withdraw must read "
                  + topic
                  + ", which is not allowed; grant the right to read it");
        }
        terminal.warn(
            topic
                + " may not be read, so an edited row without an id is added to its old form; grant"
                + " the right to read it, or say --append");
        return false;
      }
      boolean trimmed = history.isTrimmed();
      if (trimmed) {
        terminal.warn(
            topic
                + " has lost its oldest records to retention; those cannot be withdrawn, nor"
                + " replaced if they have no id");
      }
      return !trimmed;
    }
  }
}
