package io.spillover.app.cli;

import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.ingest.ChangeSender;
import io.spillover.app.files.ingest.FileWatcher;
import io.spillover.app.files.ingest.LoadedFiles;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.app.report.LimitedMessages;
import io.spillover.streams.Failures;
import io.spillover.streams.Topic;
import io.spillover.streams.client.InputHistory;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.StatusView;
import io.spillover.study.Digest;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sends files to a running pipeline, once or at each change, and says what it sent. */
final class IngestBatch {
  private final Study study;
  private final Options options;
  private final StatusView status;
  private final InputSender sender;
  private final InputHistory history;
  private final ChangeSender changes;
  private final Terminal terminal;
  private final Set<String> reported = new HashSet<>();

  /** The flags of {@code ingest}. */
  record Options(boolean withdraw, boolean append, boolean follow, boolean waits) {}

  IngestBatch(
      Study study,
      Options options,
      StatusView status,
      InputSender sender,
      InputHistory history,
      ChangeSender changes,
      Terminal terminal) {
    this.study = study;
    this.options = options;
    this.status = status;
    this.sender = sender;
    this.history = history;
    this.changes = changes;
    this.terminal = terminal;
  }

  /** Ends only by being stopped, or by a failure of Kafka. */
  void follow(List<SeriesSource> sources, Duration every) {
    terminal.note(
        "Watching "
            + sources.stream()
                .flatMap(source -> source.named().stream())
                .distinct()
                .map(Path::toString)
                .collect(joining(", "))
            + "; stop with Ctrl-C.");
    FileWatcher watcher = new FileWatcher(sources);
    while (true) {
      for (SeriesSource source : watcher.poll()) {
        try (LoadedFiles loaded = loadOrReport(source)) {
          if (loaded != null && watcher.isUnchanged(source)) {
            send(loaded);
          }
        }
      }
      Failures.pause(every);
    }
  }

  private @Nullable LoadedFiles loadOrReport(SeriesSource source) {
    try {
      return LoadedFiles.load(study, List.of(source), terminal);
    } catch (UserError e) {
      if (Thread.currentThread().isInterrupted()) {
        throw e;
      }
      terminal.note(
          "error: %s. Series '%s' waits until its files change."
              .formatted(e.getMessage(), source.series().name()));
      return null;
    }
  }

  /** Returns whether no row was rejected. */
  boolean send(LoadedFiles loaded) {
    long records =
        options.append()
            ? changes.append(loaded, sender::send)
            : changes.send(loaded, options.withdraw(), !readHistory(), sender::send);
    LimitedMessages rejects = LimitedMessages.ofRejects(terminal);
    loaded.finish(
        sender,
        row -> {
          // A watched series is read whole at each change, so each rejected row is reported only
          // once.
          boolean isNew = !options.follow() || reported.add(Digest.of(row.describe()));
          if (isNew) {
            rejects.add(row);
          }
          return isNew;
        });
    terminal.print(
        "Sent "
            + Words.count(records, "record")
            + " of "
            + Words.count(loaded.fileCount(), "file")
            + " to "
            + Topic.INPUT.in(study)
            + ".");
    rejects.summarize();
    if (options.waits()) {
      ExportCommand.awaitSettled(status, sender, terminal);
    }
    return rejects.isEmpty();
  }

  /** Reads what was sent before, and returns whether that is all of it. */
  private boolean readHistory() {
    String topic = Topic.INPUT.in(study);
    if (!history.catchUp(changes::addSent)) {
      if (options.withdraw()) {
        throw new UserError(
            "--withdraw must read " + topic + ", which is not allowed; grant the right to read it");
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
