package io.spillover.app.files.series;

import io.spillover.app.files.FileSet;
import io.spillover.study.UserError;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.util.List;

/** The files, folders and patterns that are named for a series. */
public record SeriesSource(Series series, List<Path> named) {
  /** The files that the study names for a series. */
  public static SeriesSource of(Series series) {
    return new SeriesSource(series, series.columns().layout().files());
  }

  /** Those of every series that has any. */
  public static List<SeriesSource> allOf(Study study) {
    return study.series().values().stream()
        .filter(series -> series.columns().file() != null)
        .map(SeriesSource::of)
        .toList();
  }

  /** Each file once, in the order in which later rows replace earlier ones. */
  public List<Path> files() {
    return named.stream().flatMap(path -> FileSet.find(path).stream()).distinct().toList();
  }

  List<Path> requireFiles() {
    for (Path path : named) {
      if (FileSet.find(path).isEmpty()) {
        throw new UserError(
            "%s: series.%s.file: there is no file in %s; correct the folder or the pattern"
                .formatted(series.columns().place(), series.name(), path));
      }
    }
    return files();
  }
}
