package io.spillover.study.reader;

import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.EnumSet;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Reads and checks ranges of periods: the study's own, its retention, and a series' gaps. */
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

  /** A period, a coarser one that stands for all within it, or two of these around {@code ..}. */
  static PeriodRange periods(Setting setting, Frequency frequency) {
    return periods(setting, setting.text(), frequency);
  }

  /** The same for a text within a setting. */
  static PeriodRange periods(Setting setting, String text, Frequency frequency) {
    String[] ends = text.split("\\s*\\.\\.\\s*", 2);
    PeriodRange range =
        new PeriodRange(
            within(setting, ends[0], frequency).first(),
            within(setting, ends[ends.length - 1], frequency).last());
    if (range.isEmpty()) {
      throw setting.error(Words.quote(text) + " ends before it starts; swap its ends");
    }
    return range;
  }

  private static PeriodRange within(Setting setting, String label, Frequency frequency) {
    if (frequency == Frequency.ALL) {
      throw setting.error("the series has no periods; remove this key");
    }
    for (Frequency coarser : EnumSet.range(frequency, Frequency.YEAR)) {
      OptionalInt period = coarser.parse(label);
      if (period.isPresent()) {
        return coarser.served(frequency, PeriodRange.of(period.getAsInt()));
      }
    }
    throw setting.error(
        "%s is not a period of the series; write one such as %s, or a range such as 1990..1993"
            .formatted(Words.quote(label), frequency.example()));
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
