package io.spillover.benchmarks.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.console.Terminal;
import io.spillover.app.service.EmbeddedBroker;
import java.io.PrintWriter;
import java.nio.file.Path;

/** The embedded broker, alone in a process. */
public final class BrokerProcess {
  static final String UP = "The broker is up.";

  private BrokerProcess() {}

  /** Takes a directory and a port. */
  public static void main(String[] arguments) throws InterruptedException {
    PrintWriter out = new PrintWriter(System.out, true, UTF_8);
    Terminal terminal = new Terminal(out, out);
    EmbeddedBroker.start(Path.of(arguments[0]), Integer.parseInt(arguments[1]), terminal);
    terminal.print(UP);
    Thread.currentThread().join();
  }
}
