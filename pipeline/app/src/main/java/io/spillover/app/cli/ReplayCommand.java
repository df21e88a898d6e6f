package io.spillover.app.cli;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.spillover.app.cli.options.OutputOptions;
import io.spillover.app.cli.options.Strictness;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.ingest.LoadedFiles;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.app.places.StudyPlaces;
import io.spillover.app.report.Report;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.app.service.Exporter;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.StatusView;
import io.spillover.streams.topology.Pipeline;
import io.spillover.study.Words;
import io.spillover.study.spec.Study;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "replay",
    description =
        "Send the study's files through a temporary Kafka broker and the pipeline, and write the"
            + " results.")
public final class ReplayCommand extends BaseCommand {
  /** More than one, so that a replay meets the same races as a cluster. */
  private static final int PARTITIONS = 2;

  @Mixin private StudyFile studyFile;
  @Mixin private Strictness strictness;

  @Mixin private OutputOptions output;

  @Override
  int run(Terminal terminal) {
    Study study = StudyPlaces.read(studyFile.read(), terminal);
    try (Report report = output.open(study, terminal);
        LoadedFiles loaded = LoadedFiles.load(study, SeriesSource.allOf(study), terminal);
        DataDirectory data = DataDirectory.temporary();
        EmbeddedBroker broker = EmbeddedBroker.start(data.broker(), 0, terminal)) {
      Connection connection =
          new Connection(
              broker.address(),
              Map.of("commit.interval.ms", "250", "transaction.timeout.ms", "60000"));
      PipelineSettings settings =
          new PipelineSettings(connection, data.state(), data.instance(), PARTITIONS, null, false);
      try (Pipeline pipeline =
              new Pipeline(study, settings, new SimpleMeterRegistry(), terminal::warn);
          InputSender sender = new InputSender(study, connection);
          StatusView status = new StatusView(study, connection)) {
        loaded.sendAll(sender, terminal);
        status.awaitSettled(
            sender,
            () -> {
              pipeline.checkLive();
              terminal.progress(
                  () ->
                      "In the pipeline: "
                          + Words.count(pipeline.backlog(), "message")
                          + " to read, "
                          + Words.count(status.pending(), "result")
                          + " to compute");
            });
      }
      Exporter.export(study, connection, report, terminal);
      return report.finish() && strictness.passes(terminal) ? SUCCESS : FAILURE;
    }
  }
}
