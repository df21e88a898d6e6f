package io.spillover.benchmarks.pipeline;

import io.spillover.app.service.EmbeddedBroker;
import io.spillover.streams.Directories;
import io.spillover.streams.Failures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A temporary directory, and the Java processes that a benchmark starts in it. */
final class Bench implements AutoCloseable {
  static final int PARTITIONS = 4;

  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final Path root = Files.createTempDirectory("spillover-benchmark");
  private final List<Process> processes = new ArrayList<>();

  Bench() throws IOException {}

  Path path(String name) {
    return root.resolve(name);
  }

  Path write(String name, String text) throws IOException {
    return Files.writeString(path(name), text);
  }

  /** With a heap of 1 GiB, unless JAVA_OPTS says otherwise. */
  Process start(Class<?> main, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(System.getenv().getOrDefault("JAVA_OPTS", "-Xmx1g").strip().split(" +")));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return start(new ProcessBuilder(command));
  }

  /** A command of the project's launcher, which the property {@code launcher} names. */
  static ProcessBuilder spillover(String... arguments) {
    ProcessBuilder command =
        new ProcessBuilder(
            Stream.concat(Stream.of(System.getProperty("launcher")), Stream.of(arguments))
                .toList());
    command.environment().putIfAbsent("JAVA_OPTS", "-Xmx1g");
    return command;
  }

  Process start(ProcessBuilder builder) throws IOException {
    Process process =
        builder.redirectErrorStream(true).redirectOutput(log(processes.size()).toFile()).start();
    processes.add(process);
    return process;
  }

  /** Starts a broker in a process of its own, and returns its address once it is up. */
  String broker() throws IOException {
    int port = freePort();
    Process broker = start(BrokerProcess.class, path("broker").toString(), Integer.toString(port));
    await(broker, () -> output(broker).contains(BrokerProcess.UP));
    return EmbeddedBroker.address(port);
  }

  void await(Process process, BooleanSupplier condition) {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!condition.getAsBoolean()) {
      if (!process.isAlive() || Instant.now().isAfter(deadline)) {
        throw new IllegalStateException("a process has ended or is stuck:\n" + output(process));
      }
      Failures.pause(Duration.ofMillis(50));
    }
  }

  String output(Process process) {
    try {
      return Files.readString(log(processes.indexOf(process)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void stop(Process process) {
    process.destroy();
    process.onExit().join();
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
    Directories.delete(root);
  }

  private Path log(int process) {
    return path(process + ".log");
  }
}
