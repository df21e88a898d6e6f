package io.spillover.app.cli;

import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.ServiceOptions;
import io.spillover.app.console.Terminal;
import io.spillover.app.demo.SimulatedWorld;
import io.spillover.app.files.ingest.LoadedFiles;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.app.places.StudyPlaces;
import io.spillover.app.report.RefitLine;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.Service;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.StatusView;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "demo",
    description =
        "Play a simulated world, or a study's files, period by period, and print refits as they"
            + " arrive.")
public final class DemoCommand extends BaseCommand {
  @Parameters(
      paramLabel = "STUDY",
      arity = "0..1",
      description = "The study file (default: a simulated world).")
  private @Nullable Path studyFile;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Keep the data here (default: a temporary directory).")
  private @Nullable Path dataDirectory;

  @Option(
      names = "--pace",
      paramLabel = "TIME",
      defaultValue = "2s",
      description = "The time for each period (default: ${DEFAULT-VALUE}).")
  private Duration pace;

  @Option(
      names = "--exit-when-done",
      description = "Stop after the last period's refits, and do not go on serving.")
  private boolean exitWhenDone;

  @Mixin private ClusterOptions cluster;
  @Mixin private ServiceOptions options;

  @Override
  boolean runsUntilStopped() {
    return true;
  }

  @Override
  int run(Terminal terminal) {
    try (DataDirectory data =
        dataDirectory == null ? DataDirectory.temporary() : DataDirectory.open(dataDirectory)) {
      Path file =
          studyFile != null
              ? studyFile
              : SimulatedWorld.write(data.subdirectory("world"), terminal);
      Study study = StudyPlaces.read(file, terminal);
      try (LoadedFiles loaded = LoadedFiles.load(study, SeriesSource.allOf(study), terminal);
          Service service =
              options.start(
                  study,
                  cluster,
                  data,
                  terminal,
                  refit -> RefitLine.of(refit).ifPresent(terminal::print));
          InputSender sender = new InputSender(study, service.connection());
          StatusView status = new StatusView(study, service.connection())) {
        loaded.play(sender, pace, service::checkLive);
        status.awaitSettled(sender, service::checkLive);
        if (!exitWhenDone) {
          terminal.note("Every period has been played. Still serving; Ctrl-C stops.");
          service.serveUntilStopped();
        }
        return SUCCESS;
      }
    }
  }
}
