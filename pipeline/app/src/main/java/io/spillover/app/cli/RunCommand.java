package io.spillover.app.cli;

import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.ServiceOptions;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.cli.options.WebhookOptions;
import io.spillover.app.console.Terminal;
import io.spillover.app.places.StudyPlaces;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.Service;
import io.spillover.app.service.Webhook;
import io.spillover.streams.RepairNeeded;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run the service until it is stopped.")
public final class RunCommand extends BaseCommand {
  /** More repairs than this within the window are left to the operator. */
  private static final int MOST_REPAIRS = 8;

  private static final Duration REPAIR_WINDOW = Duration.ofMinutes(3);

  @Mixin private StudyFile studyFile;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      defaultValue = "spillover-data",
      description =
          "Where the stores and the embedded broker keep their data (default: ${DEFAULT-VALUE}).")
  private Path dataDirectory;

  @Mixin private ClusterOptions cluster;
  @Mixin private ServiceOptions options;
  @Mixin private WebhookOptions alerts;

  @Override
  boolean runsUntilStopped() {
    return true;
  }

  @Override
  int run(Terminal terminal) {
    Study study = StudyPlaces.read(studyFile.read(), terminal);
    Optional<Webhook> webhook = alerts.webhook(study, terminal);
    try (DataDirectory data = DataDirectory.open(dataDirectory)) {
      Deque<Instant> repairs = new ArrayDeque<>();
      while (true) {
        try (Service service = options.start(study, cluster, data, terminal, refit -> {})) {
          webhook.ifPresent(
              hook -> service.startWebhook(study, hook, options.instance(data), terminal));
          service.serveUntilStopped();
        } catch (RepairNeeded repair) {
          repairs.add(Instant.now());
          repairs.removeIf(time -> time.isBefore(Instant.now().minus(REPAIR_WINDOW)));

          if (repairs.size() > MOST_REPAIRS) {
            throw repair;
          }
          terminal.warn(repair.reason() + "; starting again to mend that");
        }
      }
    }
  }
}
