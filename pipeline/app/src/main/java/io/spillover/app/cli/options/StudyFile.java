package io.spillover.app.cli.options;

import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** The first parameter of the commands that work on a study. */
public final class StudyFile {
  @Parameters(paramLabel = "STUDY", description = "The study file.")
  private Path path;

  public Path path() {
    return path;
  }

  public Study read() {
    return StudyReader.read(path);
  }
}
