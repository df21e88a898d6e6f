package io.spillover.app.cli.options;

import io.spillover.app.console.Terminal;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.app.service.Ports;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.ReservedSettings;
import io.spillover.streams.wire.RegistrySettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say where Kafka is. */
public final class ClusterOptions {
  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "Use this Kafka cluster and not the embedded broker.")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client and Streams properties.")
  private @Nullable Path configFile;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      defaultValue = "9092",
      description = "The embedded broker's port on 127.0.0.1 (default: ${DEFAULT-VALUE}).")
  private int kafkaPort;

  @Mixin private FormatOptions formats;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  private @Nullable Map<String, String> settings;

  /** Whether the user named a cluster, by option or in the properties. */
  public boolean isExternal() {
    return bootstrapServers != null || settings().containsKey("bootstrap.servers");
  }

  /** Whether something listens on the embedded broker's port. */
  public boolean hasEmbeddedBroker() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), kafkaPort())) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  int kafkaPort() {
    return Ports.checked("--kafka-port", kafkaPort);
  }

  /** To the cluster that the user named, or else to the embedded broker's port. */
  public Connection connection() {
    String embedded = EmbeddedBroker.address(kafkaPort());
    Map<String, String> forKafka = new HashMap<>(settings());
    forKafka.keySet().removeIf(RegistrySettings::owns);
    return new Connection(
        bootstrapServers != null
            ? bootstrapServers
            : forKafka.getOrDefault("bootstrap.servers", embedded),
        forKafka,
        formats.formats(settings()));
  }

  private Map<String, String> settings() {
    if (settings == null) {
      Terminal terminal =
          new Terminal(command.commandLine().getOut(), command.commandLine().getErr());
      settings =
          configFile == null
              ? Map.of()
              : ReservedSettings.removeFrom(
                  KafkaConfigFile.read(configFile, System::getenv), terminal::warn);
    }
    return settings;
  }
}
