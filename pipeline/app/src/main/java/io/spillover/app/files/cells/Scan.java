package io.spillover.app.files.cells;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A look over a file from its start, which leaves the reading where it is. */
public interface Scan<T> {
  /** Shows the items for as long as the viewer says true. */
  void forEachWhile(Predicate<T> visitor);

  static <T> Scan<T> of(List<T> items) {
    return visitor -> items.stream().takeWhile(visitor).forEach(item -> {});
  }

  /** Of the parts of each item, such as some cells of each row. */
  default <P> Scan<P> flatMap(Function<T, Stream<P>> parts) {
    return visitor -> forEachWhile(item -> parts.apply(item).allMatch(visitor));
  }
}
