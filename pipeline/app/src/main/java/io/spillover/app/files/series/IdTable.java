package io.spillover.app.files.series;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** What a recoding looks ids up in: a file, or the built-in countries. */
interface IdTable {
  /** An id of the study, and the instants between which it is meant. */
  record Code(String id, long first, long last) {
    static Code always(String id) {
      return new Code(id, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    boolean overlaps(long from, long to) {
      return first <= to && from <= last;
    }
  }

  /**
   * The meanings of an id.
   *
   * @param dated whether its row has a time
   * @throws io.spillover.study.UserError if it has two at one time
   */
  List<Code> codes(String id, boolean dated);

  /** The ids that it has, for suggestions. */
  Set<String> ids();

  /** Why an id has no meaning, to follow it in a sentence; empty if it is simply not there. */
  default String problem(String id) {
    return "";
  }

  /** The ids that follow are those of another file, all of which {@code ids} gives. */
  default void startFile(Supplier<Set<String>> ids) {}
}
