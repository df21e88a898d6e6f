package io.spillover.app;

import io.spillover.study.Study;
import io.spillover.study.reader.StudyReader;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** The first parameter of the commands that work on a study. */
final class StudyFile {
  @Parameters(paramLabel = "STUDY", description = "The study file.")
  private Path path;

  Path path() {
    return path;
  }

  Study read() {
    return StudyReader.read(path);
  }
}
