package io.spillover.app.cli.options;

import io.spillover.app.console.Terminal;
import io.spillover.app.dashboard.Dashboard;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.DiskSpace;
import io.spillover.app.service.HttpEndpoint;
import io.spillover.app.service.Service;
import io.spillover.app.sources.TopicMapping;
import io.spillover.schemas.Refit;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.Connection;
import io.spillover.streams.compute.Budget;
import io.spillover.streams.source.Mapping;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a running service, beside those of {@link ClusterOptions}. */
public final class ServiceOptions {
  @Mixin private HttpOptions http;

  @Option(
      names = "--instance",
      paramLabel = "NAME",
      description = "This instance's name in the group (default: one kept in the data directory).")
  private @Nullable String instance;

  @Option(
      names = "--fit-timeout",
      paramLabel = "TIME",
      defaultValue = "30m",
      description = "A computation that takes longer fails (default: ${DEFAULT-VALUE}).")
  private Duration fitTimeout;

  @Option(
      names = "--fit-memory",
      paramLabel = "SIZE",
      description = "A computation that holds more heap fails (default: three quarters of it).")
  private @Nullable ByteSize fitMemory;

  @Option(
      names = "--min-free-disk",
      paramLabel = "SIZE",
      defaultValue = "256m",
      description = "Stop if the data directory has less free space (default: ${DEFAULT-VALUE}).")
  private ByteSize minFreeDisk;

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

  @Option(names = "--rebuild", description = "Rebuild all tables from the input topic.")
  private boolean rebuild;

  @Option(names = "--republish", description = "Publish every result again, under a new revision.")
  private boolean republish;

  @Option(
      names = "--accept-loss",
      description =
          "Go on where a start has refused to lose data, and end the warning of input that was"
              + " lost.")
  private boolean acceptLoss;

  private boolean started;

  @Mixin private MapOptions map;

  /** Starts the broker unless there is an external cluster, then the pipeline and its routes. */
  public Service start(
      Study study,
      ClusterOptions cluster,
      DataDirectory data,
      Terminal terminal,
      Consumer<Refit> refits) {
    if (partitions < 1 || partitions > 256) {
      throw new UserError("--partitions is " + partitions + "; give 1 to 256");
    }
    HttpEndpoint endpoint = http.endpoint();
    Budget budget = budget();
    String name = instance(data);
    // Before anything slow starts, so that a mistake in the options is reported at once.
    Connection connection = cluster.connection();
    Map<String, Mapping> mappings = TopicMapping.allOf(study, connection.formats(), terminal);
    Dashboard dashboard = new Dashboard(study, map.shapes(study), data.subdirectory("dashboard"));
    Service service =
        new Service(endpoint, dashboard, new DiskSpace(data.root(), minFreeDisk.bytes()));
    try {
      if (!cluster.isExternal()) {
        // With --kafka-port 0, the address is known only now.
        String broker = service.startBroker(data.broker(), cluster.kafkaPort(), terminal);
        connection = new Connection(broker, connection.settings(), connection.formats());
      }
      service.startPipeline(
          study,
          new PipelineSettings(
              connection,
              data.state(),
              name,
              partitions,
              inputRetention,
              requests(),
              budget,
              instance != null,
              mappings),
          refits,
          terminal);
      return service;
    } catch (RuntimeException e) {
      service.close();
      throw e;
    }
  }

  /** The name by which the cluster knows this instance. */
  public String instance(DataDirectory data) {
    if (instance != null && !instance.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,199}")) {
      throw new UserError(
          "--instance is "
              + Words.quote(instance)
              + "; use up to 200 of A-Z, a-z, 0-9, '.', '_' and '-'");
    }
    return instance != null ? instance : data.instance();
  }

  /** They apply to the first start of the process, and not to those that follow a repair. */
  private PipelineSettings.Requests requests() {
    boolean again = started;
    started = true;
    return again
        ? PipelineSettings.Requests.NONE
        : new PipelineSettings.Requests(rebuild, republish, acceptLoss);
  }

  private Budget budget() {
    long bytes = fitMemory != null ? fitMemory.bytes() : Runtime.getRuntime().maxMemory() / 4 * 3;
    if (fitTimeout.isZero() || fitTimeout.compareTo(Budget.NONE.time()) > 0) {
      throw new UserError("--fit-timeout is out of range; give 1ms to 36500d");
    }
    if (bytes < 1 << 20) {
      throw new UserError("--fit-memory is " + Words.count(bytes, "byte") + "; give at least 1m");
    }
    return new Budget(fitTimeout, bytes);
  }
}
