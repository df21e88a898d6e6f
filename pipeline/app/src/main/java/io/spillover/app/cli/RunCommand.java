package io.spillover.app.cli;

import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.ServiceOptions;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.cli.options.WebhookOptions;
import io.spillover.app.console.Terminal;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.Service;
import io.spillover.app.service.Webhook;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run the service until it is stopped.")
public final class RunCommand extends BaseCommand {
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
    Study study = studyFile.read();
    Optional<Webhook> webhook = alerts.webhook(study, terminal);
    try (DataDirectory data = DataDirectory.open(dataDirectory);
        Service service = options.start(study, cluster, data, terminal, refit -> {})) {
      webhook.ifPresent(
          hook -> service.startWebhook(study, hook, options.instance(data), terminal));
      service.serveUntilStopped();
      return SUCCESS;
    }
  }
}
