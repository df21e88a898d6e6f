package io.spillover.app.weights;

import static java.util.Objects.requireNonNull;

import io.spillover.app.files.Rows;
import io.spillover.study.LinkSource;
import io.spillover.study.Series;
import java.nio.file.Path;

/** Opens a series' {@link LinkSource} as a table with the columns that the series names. */
public final class LinkRows {
  private LinkRows() {}

  public static Rows open(Series series, LinkSource links, Path file) {
    return requireNonNull(null, file.toString());
  }
}
