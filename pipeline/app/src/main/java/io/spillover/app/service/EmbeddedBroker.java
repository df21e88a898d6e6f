package io.spillover.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.console.Terminal;
import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node Kafka broker in this process, listening on loopback only. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int NODE = 1;

  /**
   * The broker's session is short because a start after a crash must wait for it to end. Offsets
   * are kept for a century, so that a study can be stopped for any length of time.
   */
  private static final String SETTINGS =
      """
      process.roles=broker,controller
      controller.listener.names=CONTROLLER
      listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      auto.create.topics.enable=false
      group.initial.rebalance.delay.ms=0
      offsets.topic.replication.factor=1
      offsets.topic.num.partitions=1
      offsets.retention.minutes=52560000
      transaction.abort.timed.out.transaction.cleanup.interval.ms=1000
      transaction.state.log.replication.factor=1
      transaction.state.log.min.isr=1
      transaction.state.log.num.partitions=1
      share.coordinator.state.topic.replication.factor=1
      share.coordinator.state.topic.min.isr=1
      group.coordinator.append.linger.ms=0
      num.network.threads=2
      num.io.threads=4
      background.threads=2
      log.cleaner.dedupe.buffer.size=33554432
      log.index.size.max.bytes=1048576
      broker.heartbeat.interval.ms=250
      broker.session.timeout.ms=3000
      """;

  private final KafkaRaftServer server;
  private final int port;

  private EmbeddedBroker(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts on a directory, new or used; port 0 picks a free one. */
  public static EmbeddedBroker start(Path directory, int requestedPort, Terminal terminal) {
    return start(directory, requestedPort, Map.of(), terminal);
  }

  /** With broker settings that override ours, such as those of a secured listener. */
  public static EmbeddedBroker start(
      Path directory, int requestedPort, Map<String, String> overrides, Terminal terminal) {
    int port = Ports.free(HOST, requestedPort, "--kafka-port");
    terminal.note("Starting a Kafka broker on " + address(port) + " …");
    // On a thread of its own, because an interrupt in mid-start would close the broker's files.
    try {
      return CompletableFuture.supplyAsync(
              () ->
                  new EmbeddedBroker(
                      launch(directory.toAbsolutePath().toString(), port, overrides), port),
              work -> new Thread(work, "broker-start").start())
          .join();
    } catch (CompletionException e) {
      throw new UserError(
          "the embedded broker cannot start on %s: %s; check the directory and its free space"
              .formatted(directory, Failures.rootMessage(e)),
          e);
    }
  }

  public static String address(int port) {
    return HOST + ":" + port;
  }

  public String address() {
    return address(port);
  }

  @Override
  public void close() {
    Failures.uninterrupted(
        () -> {
          server.shutdown();
          server.awaitShutdown();
        });
  }

  private static KafkaRaftServer launch(String directory, int port, Map<String, String> overrides) {
    String controller = address(Ports.free(HOST, 0, "--kafka-port"));
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(SETTINGS));
      format(directory);
    } catch (Exception e) {
      throw new CompletionException(e);
    }
    properties.put("node.id", Integer.toString(NODE));
    properties.put("log.dirs", directory);
    properties.put("listeners", "PLAINTEXT://" + address(port) + ",CONTROLLER://" + controller);
    properties.put("controller.quorum.voters", NODE + "@" + controller);
    properties.putAll(overrides);
    KafkaRaftServer server =
        new KafkaRaftServer(KafkaConfig.fromProps(properties, false), Time.SYSTEM);
    try {
      server.startup();
    } catch (RuntimeException e) {
      server.shutdown();
      throw e;
    }
    return server;
  }

  private static void format(String directory) throws Exception {
    if (!Files.exists(Path.of(directory, "meta.properties"))) {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .setDirectories(List.of(directory))
          .setMetadataLogDirectory(directory)
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    }
  }
}
