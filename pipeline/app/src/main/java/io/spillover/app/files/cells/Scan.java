package io.spillover.app.files.cells;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A separate pass over a file from its start, which does not move the main reader. */
public interface Scan<T> {
  /** Visits the items until the visitor returns false. */
  void forEachWhile(Predicate<T> visitor);

  static <T> Scan<T> of(List<T> items) {
    return visitor -> items.stream().takeWhile(visitor).forEach(item -> {});
  }

  /** A scan of the parts of each item, such as some cells of each row. */
  default <P> Scan<P> flatMap(Function<T, Stream<P>> parts) {
    return visitor -> forEachWhile(item -> parts.apply(item).allMatch(visitor));
  }
}
