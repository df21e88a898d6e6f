package io.spillover.app;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.spillover.app.console.Terminal;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.Connection;
import io.spillover.streams.topology.Pipeline;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Map;

/** Embedded brokers for tests, and pipelines on them. */
public final class Brokers {
  public static final String UP = "The broker is up.";

  private Brokers() {}

  static EmbeddedBroker start(Path directory, int port, Map<String, String> overrides) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return EmbeddedBroker.start(directory, port, overrides, new Terminal(nowhere, nowhere));
  }

  static Pipeline pipeline(Workspace work, Connection connection, boolean rebuild) {
    return new Pipeline(
        work.study(),
        new PipelineSettings(connection, work.path("data/state"), "only", 2, null, rebuild),
        new SimpleMeterRegistry(),
        warning -> {});
  }

  /** A broker in a process of its own: DIRECTORY PORT. */
  public static void main(String[] arguments) throws InterruptedException {
    EmbeddedBroker broker = start(Path.of(arguments[0]), Integer.parseInt(arguments[1]), Map.of());
    Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
    System.out.println(UP);
    Thread.currentThread().join();
  }
}
