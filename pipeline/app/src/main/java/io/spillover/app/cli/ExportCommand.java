package io.spillover.app.cli;

import io.spillover.app.batch.Batch;
import io.spillover.app.batch.BatchTables;
import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.OutputOptions;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.app.places.StudyPlaces;
import io.spillover.app.report.Report;
import io.spillover.app.service.Exporter;
import io.spillover.app.service.InputAsOf;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.PublishedResults;
import io.spillover.streams.client.StatusView;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.plan.AwaitedInput;
import io.spillover.study.plan.Jobs;
import io.spillover.study.spec.Study;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "export", description = "Write a running pipeline's current results as files.")
public final class ExportCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;

  @Option(
      names = "--wait",
      description = "First wait until the results reflect all input sent so far.")
  private boolean wait;

  @Option(
      names = "--as-of",
      paramLabel = "INSTANT",
      description =
          "Compute the results of the input that had been sent by this time, such as"
              + " 2024-03-01T12:00:00Z.")
  private @Nullable String asOf;

  @Mixin private OutputOptions output;
  @Mixin private ClusterOptions cluster;

  @Override
  int run(Terminal terminal) {
    Study study = StudyPlaces.read(studyFile.read(), terminal);
    Connection connection = cluster.connection();
    if (asOf != null) {
      return exportAsOf(study, connection, instant(asOf), terminal);
    }
    try (StatusView status = new StatusView(study, connection, terminal::warn);
        Report report = output.open(study, terminal)) {
      if (wait) {
        try (InputSender sender = new InputSender(study, connection)) {
          awaitSettled(status, sender, terminal);
        }
      } else if (status.pending() > 0) {
        terminal.warn(
            "the pipeline is still at work on "
                + Words.count(status.pending(), "result")
                + "; --wait would wait for them");
      }
      if (status.runsAnotherStudy()) {
        terminal.warn(
            "the pipeline runs another version of "
                + studyFile.path()
                + ", and these are its results; restart it to take up an edit");
      }
      PublishedResults published = new PublishedResults();
      boolean whole = Exporter.export(study, connection, report, terminal, published);
      if (!status.runsAnotherStudy()) {
        explain(published.awaited(study, Jobs.of(study), status.watermarks()).all(), terminal);
      }
      return report.finish() && whole ? SUCCESS : FAILURE;
    }
  }

  private int exportAsOf(Study study, Connection connection, Instant instant, Terminal terminal) {
    if (wait) {
      throw new UserError(
          "--as-of reads the input itself and waits for nothing; give either it or --wait");
    }
    try (Report report = output.open(study, terminal);
        BatchTables tables = new BatchTables(study)) {
      InputAsOf.read(tables, connection, instant, report::reject, terminal);
      if (tables.resolver().catalog().namedUnits().isEmpty()) {
        terminal.warn("no record had been sent by " + instant + ", so there are no results");
      }
      new Batch(tables.resolver(), terminal).run(report::accept);
      return report.finish() ? SUCCESS : FAILURE;
    }
  }

  /** A time without a zone would mean another instant on another machine. */
  private static Instant instant(String text) {
    try {
      return OffsetDateTime.parse(text).toInstant();
    } catch (DateTimeParseException e) {
      throw new UserError(
          "--as-of "
              + Words.quote(text)
              + " is not an instant; write one with its zone, such as 2024-03-01T12:00:00Z",
          e);
    }
  }

  /** A running period is worth a note, and overdue input a warning. */
  private static void explain(List<AwaitedInput> awaited, Terminal terminal) {
    Map<String, String> overdue =
        AwaitedInput.messages(awaited.stream().filter(AwaitedInput::overdue).toList());
    AwaitedInput.messages(
            awaited.stream().filter(one -> !overdue.containsKey(one.cause())).toList())
        .values()
        .forEach(terminal::note);
    overdue.values().forEach(terminal::warn);
  }

  static void awaitSettled(StatusView status, InputSender sender, Terminal terminal) {
    status.awaitSettled(
        sender,
        () ->
            terminal.progress(
                () ->
                    "Waiting for the pipeline: "
                        + Words.count(status.pending(), "result")
                        + " pending"));
  }
}
