package io.spillover.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.stream.Stream;

/** One R process that fits data sets on request; spatialreg.R is its side. */
final class Spatialreg implements AutoCloseable {
  /** The estimates are the coefficients, the spatial lag and the spatial error. */
  record Answer(double millis, double[] estimates) {}

  private final Path script = Files.createTempFile("spatialreg", ".R");
  private final Process process;
  private final BufferedReader answers;
  private final Writer requests;
  private final String version;

  Spatialreg() throws IOException {
    script.toFile().deleteOnExit();
    try (InputStream text = requireNonNull(getClass().getResourceAsStream("spatialreg.R"))) {
      Files.copy(text, script, StandardCopyOption.REPLACE_EXISTING);
    }
    process =
        new ProcessBuilder("Rscript", script.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    answers = process.inputReader(UTF_8);
    requests = process.outputWriter(UTF_8);
    version = line();
  }

  String version() {
    return version;
  }

  Answer fit(String method, WeightsUse use, Path study) throws IOException {
    requests.write(method + "\t" + use.word() + "\t" + study.getParent() + "\n");
    requests.flush();
    double[] numbers = Stream.of(line().split(" ")).mapToDouble(Double::parseDouble).toArray();
    return new Answer(numbers[0], Arrays.copyOfRange(numbers, 1, numbers.length));
  }

  @Override
  public void close() {
    process.destroy();
  }

  private String line() throws IOException {
    String line = answers.readLine();
    if (line == null) {
      throw new IOException("R has ended; this benchmark needs its packages spatialreg and spdep");
    }
    return line;
  }
}
