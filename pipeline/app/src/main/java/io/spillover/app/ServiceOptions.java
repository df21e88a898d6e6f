package io.spillover.app;

import io.spillover.app.console.Terminal;
import io.spillover.app.dashboard.Atlas;
import io.spillover.app.dashboard.Dashboard;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.Ports;
import io.spillover.app.service.Service;
import io.spillover.schemas.Refit;
import io.spillover.streams.Connection;
import io.spillover.streams.PipelineSettings;
import io.spillover.study.Study;
import io.spillover.study.UserError;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a running service, beside those of {@link ClusterOptions}. */
final class ServiceOptions {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      defaultValue = "8080",
      description = "The HTTP port; 0 picks a free one (default: ${DEFAULT-VALUE}).")
  private int port;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      defaultValue = "127.0.0.1",
      description = "The HTTP address (default: ${DEFAULT-VALUE}).")
  private String host;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      defaultValue = "4",
      description =
          "Partitions of each topic, fixed when the study first runs (default: ${DEFAULT-VALUE}).")
  private int partitions;

  @Option(
      names = "--input-retention",
      paramLabel = "TIME",
      description = "Keep input for this long, such as 90d (default: for ever).")
  private @Nullable Duration inputRetention;

  @Option(names = "--rebuild", description = "Make all tables again from the input topic.")
  private boolean rebuild;

  @Option(
      names = "--map",
      paramLabel = "FILE",
      description = "A GeoJSON file for the dashboard's map (default: the world's countries).")
  private @Nullable Path map;

  @Option(
      names = "--map-id",
      paramLabel = "PROPERTY",
      description =
          "The map's property that holds the unit ids; for the world, iso3, iso2, iso_numeric, cow,"
              + " cow_number or name (default: the one that fits best).")
  private @Nullable String mapId;

  @Option(
      names = "--map-name",
      paramLabel = "PROPERTY",
      description = "The map's property that holds readable names (default: name).")
  private @Nullable String mapName;

  /** Starts the broker unless there is an outside cluster, then the pipeline and its routes. */
  Service start(
      Study study,
      ClusterOptions cluster,
      DataDirectory data,
      Terminal terminal,
      Consumer<Refit> listener) {
    if (partitions < 1 || partitions > 256) {
      throw new UserError("--partitions is " + partitions + "; give 1 to 256");
    }
    Dashboard dashboard =
        new Dashboard(study, Atlas.read(map, mapId, mapName), data.subdirectory("dashboard"));
    Service service = new Service(host, Ports.checked("--port", port), dashboard);
    try {
      Connection connection =
          cluster.isOutside()
              ? cluster.connection()
              : cluster.connection(
                  service.startBroker(data.broker(), cluster.kafkaPort(), terminal));
      service.startPipeline(
          study,
          new PipelineSettings(
              connection, data.state(), data.instance(), partitions, inputRetention, rebuild),
          listener,
          terminal);
      return service;
    } catch (RuntimeException e) {
      service.close();
      throw e;
    }
  }
}
