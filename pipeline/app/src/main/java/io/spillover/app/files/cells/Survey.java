package io.spillover.app.files.cells;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A look over a file from its start, which leaves the reading where it is. */
public interface Survey<T> {
  /** Shows the items for as long as the viewer says true. */
  void show(Predicate<T> viewer);

  static <T> Survey<T> of(List<T> items) {
    return viewer -> items.stream().takeWhile(viewer).forEach(item -> {});
  }

  /** Of the parts of each item, such as some cells of each row. */
  default <P> Survey<P> parts(Function<T, Stream<P>> parts) {
    return viewer -> show(item -> parts.apply(item).allMatch(viewer));
  }
}
