package io.spillover.study.reader;

import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.yaml.Section;
import org.jspecify.annotations.Nullable;

/** Checks the range of a study's periods, and reads its retention. */
final class RangeReader {
  private static final int MAX_PERIODS = 110_000;

  private RangeReader() {}

  static void checkLength(
      Section top, Frequency frequency, @Nullable Integer from, @Nullable Integer to) {
    if (from == null) {
      return;
    }
    long periods = 1L + (to != null ? to : frequency.periodOf(System.currentTimeMillis())) - from;
    if (periods > MAX_PERIODS) {
      throw top.get("from")
          .error(
              "%s leaves %s, and a study has at most %s; narrow 'from' and 'to', or use a longer period"
                  .formatted(
                      frequency.label(from),
                      Words.count(periods, "period"),
                      Words.count(MAX_PERIODS, "period")));
    }
  }

  static @Nullable Integer retention(Section top, Frequency frequency) {
    if (frequency == Frequency.ALL) {
      top.forbid(
          "retention", "a cross-section has no periods to expire; add 'period' or remove this key");
    }
    if (top.find("units").isEmpty()) {
      top.forbid(
          "retention",
          "the units are those that records name, so expiry would change every result; set"
              + " 'units'");
    }
    return top.find("retention").map(periods -> (int) periods.integer(1, MAX_PERIODS)).orElse(null);
  }
}
