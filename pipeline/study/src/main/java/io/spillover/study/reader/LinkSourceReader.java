package io.spillover.study.reader;

import io.spillover.study.LinkSource;
import io.spillover.study.Series;
import io.spillover.study.Shape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a series that comes from a weights file, a map or coordinates. */
final class LinkSourceReader {
  static final List<String> KEYS = List.of();

  private LinkSourceReader() {}

  /** Null for a series whose file is a table of records. */
  static @Nullable LinkSource read(Section section, Shape shape, Series.Kind kind) {
    return null;
  }
}
