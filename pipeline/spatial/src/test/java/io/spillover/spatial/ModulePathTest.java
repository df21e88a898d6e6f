package io.spillover.spatial;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs another module against this one, with the JDK's own commands. */
class ModulePathTest {
  private static final Path EXAMPLES = Path.of("../../examples/java/io/spillover/examples");
  private static final Path CLASSES = Path.of("target/classes");
  private static final String MODULES =
      Stream.concat(
              Stream.of(CLASSES.toString()),
              Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                  .filter(jar -> new File(jar).getName().matches("(ejml|hipparchus|jspecify)-.*")))
          .collect(joining(File.pathSeparator));

  @TempDir private Path folder;

  private record Outcome(int status, String output) {}

  private static Outcome run(String tool, String... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, Path.of(System.getProperty("java.home"), "bin", tool).toString());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Outcome(process.waitFor(), output);
  }

  private Outcome compile(Path source) throws Exception {
    Path descriptor =
        Files.writeString(
            folder.resolve("module-info.java"),
            "module consumer { requires io.spillover.spatial; requires hipparchus.core; }");
    return run(
        "javac",
        "-XDrawDiagnostics",
        "-encoding",
        "UTF-8",
        "-p",
        MODULES,
        "-d",
        folder.resolve("consumer").toString(),
        descriptor.toString(),
        source.toString());
  }

  private List<String> runExample(String name) throws Exception {
    Outcome compiled = compile(EXAMPLES.resolve(name + ".java"));
    assertThat(compiled.status).as(compiled.output).isZero();
    Outcome ran =
        run(
            "java",
            "-p",
            MODULES + File.pathSeparator + folder.resolve("consumer"),
            "-m",
            "consumer/io.spillover.examples." + name);
    assertThat(ran.status).as(ran.output).isZero();
    return ran.output.lines().toList();
  }

  /**
   * With Σx = 0, Σx² = 10 and Σxy = 8, the slope is 8/(10 + k) and its variance 10σ²/(10 + k)². The
   * residuals' squares sum to 3.6 at k = 0 and to 25.2 at k = 10, over 3 degrees of freedom.
   */
  @Test
  void shouldRunAnEstimatorWrittenInAnotherModule() throws Exception {
    assertThat(runExample("RidgeRegression"))
        .contains(
            "penalty 0: slope 0.8000, standard error 0.3464",
            "penalty 10: slope 0.4000, standard error 0.4583");
  }

  @Test
  void shouldRunTheLibrarysOwnEstimatorForAnotherModule() throws Exception {
    assertThat(runExample("FitSpatialLag")).contains("Status OK");
  }

  @Test
  void shouldExportTheApiAlone() throws Exception {
    var descriptor =
        ModuleFinder.of(CLASSES).find("io.spillover.spatial").orElseThrow().descriptor();
    assertThat(descriptor.exports())
        .map(export -> export.source())
        .containsExactly("io.spillover.spatial");
    assertThat(descriptor.opens()).isEmpty();

    Outcome compiled =
        compile(
            Files.writeString(
                folder.resolve("Client.java"),
                "package client; class Client { io.spillover.spatial.internal.linalg.Vectors field;"
                    + " }"));
    assertThat(compiled.status).isNotZero();
    assertThat(compiled.output)
        .contains("not.def.access.not.exported: io.spillover.spatial.internal.linalg");
  }
}
