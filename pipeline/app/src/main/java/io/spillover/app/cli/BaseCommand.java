package io.spillover.app.cli;

import io.spillover.app.console.Terminal;
import io.spillover.app.service.ServiceFailure;
import io.spillover.streams.Failures;
import io.spillover.streams.RepairNeeded;
import io.spillover.study.UserError;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** What every command shares: its terminal, its logs, and how a failure reaches the user. */
public abstract class BaseCommand implements Callable<Integer> {
  static final int SUCCESS = 0;
  static final int FAILURE = 1;
  public static final int USAGE_ERROR = 2;
  static final int INTERRUPTED = 130;

  @CommandLine.Spec private CommandSpec spec;

  @Option(
      names = {"-v", "--verbose"},
      description = "Show Kafka's own log, and the stack trace of a failure.")
  private boolean verbose;

  abstract int run(Terminal terminal);

  /** Whether the command runs until it is stopped, so that being stopped is no failure. */
  boolean runsUntilStopped() {
    return false;
  }

  @Override
  public final Integer call() {
    // Only a service logs for an operator; other commands explain their failures themselves.
    defaultProperty(
        "org.slf4j.simpleLogger.defaultLogLevel",
        verbose ? "info" : this instanceof RunCommand ? "error" : "off");
    defaultProperty(
        "org.slf4j.simpleLogger.log.io.spillover",
        verbose ? "debug" : runsUntilStopped() ? "warn" : "off");
    PrintWriter err = spec.commandLine().getErr();
    Terminal terminal = new Terminal(spec.commandLine().getOut(), err);
    try {
      return run(terminal);
    } catch (RuntimeException | OutOfMemoryError e) {
      if (Thread.interrupted() || e instanceof CancellationException) {
        terminal.note("Stopped.");
        return runsUntilStopped() ? SUCCESS : INTERRUPTED;
      }
      terminal.note("error: " + explain(e));
      if (verbose) {
        e.printStackTrace(err);
      }
      return e instanceof UserError ? USAGE_ERROR : FAILURE;
    }
  }

  private static String explain(Throwable failure) {
    if (failure instanceof UserError || failure instanceof ServiceFailure) {
      return String.valueOf(failure.getMessage());
    }
    if (failure instanceof RepairNeeded repair) {
      return repair.reason() + "; start again, which mends that";
    }
    if (failure instanceof OutOfMemoryError) {
      return "out of memory; give Java a larger heap, as in JAVA_OPTS=-Xmx4g";
    }
    String cause = Failures.rootMessage(failure);
    if (Failures.isAuthorizationFailure(failure)) {
      return "Kafka refuses this user: "
          + cause
          + "; grant the ACLs of docs/how-to/deploy-and-secure.md";
    }
    if (failure instanceof UncheckedIOException) {
      return "cannot read or write a file: " + cause + "; check its permissions and the free space";
    }
    return (failure instanceof KafkaException ? "Kafka failed: " + cause : "unexpected " + failure)
        + "; --verbose shows more";
  }

  private static void defaultProperty(String key, String value) {
    System.getProperties().putIfAbsent(key, value);
  }
}
