package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A directory with a study and its files, and the command line to run on it. */
public final class Workspace {
  private final Path root;

  public record Outcome(int status, String out, String err) {}

  public Workspace(Path root) {
    this.root = root;
  }

  public Path path(String name) {
    return root.resolve(name);
  }

  public Workspace write(String name, String text) {
    try {
      Files.createDirectories(root);
      Files.writeString(path(name), text);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a CSV file whose rows are separated by spaces. */
  public Workspace csv(String name, String rows) {
    return write(name, rows.strip().replaceAll("\\s+", "\n") + "\n");
  }

  public Workspace study(String text) {
    return write("study.yaml", text);
  }

  public Study study() {
    return StudyReader.read(path("study.yaml"));
  }

  public static Outcome spillover(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    return new Outcome(
        Main.run(new PrintWriter(out), new PrintWriter(err), arguments),
        out.toString(),
        err.toString());
  }

  public Outcome run(String command, String... options) {
    return spillover(
        Stream.concat(Stream.of(command, path("study.yaml").toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  /** Waits for the pipeline on a broker, and writes its results to {@code export}. */
  public Outcome export(String broker) {
    return run(
        "export", "--wait", "--out", path("export").toString(), "--bootstrap-servers", broker);
  }

  public Outcome fit() {
    return run("fit", "--out", path("fit").toString());
  }

  /** Fits, and expects no complaint. */
  public Workspace fitted() {
    Outcome outcome = fit();
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return this;
  }

  public String read(String name) {
    try {
      return Files.readString(path(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The lines of one of fit's files that start so, without that start. */
  public List<String> lines(String file, String start) {
    return read("fit/" + file)
        .lines()
        .skip(1)
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()))
        .toList();
  }

  /** The first number after a start that only one line has. */
  public double number(String file, String start) {
    List<String> lines = lines(file, start);
    assertThat(lines).as(start).hasSize(1);
    return Double.parseDouble(lines.get(0).replaceFirst("^,*", "").split(",", -1)[0]);
  }

  /** Expects every result file in a directory, rejects aside, to equal fit's. */
  public void assertEqualsFit(String directory) {
    assertThat(fit().status()).isLessThan(2);
    String[] names = path("fit").toFile().list();
    assertThat(names).contains("tables.csv", "fits.csv");
    for (String name : names) {
      if (!name.equals("rejects.csv")) {
        assertThat(read(directory + "/" + name).lines().toList())
            .as("%s of%n%s", name, read("study.yaml"))
            .isEqualTo(read("fit/" + name).lines().toList());
      }
    }
  }
}
