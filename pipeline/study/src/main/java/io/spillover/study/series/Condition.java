package io.spillover.study.series;

import io.spillover.study.Frequency;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What {@code where} asks of one column.
 *
 * @param wanted the values of which a row must have one; none if any will do
 * @param unwanted the values that it must not have
 */
public record Condition(List<String> wanted, List<String> unwanted, @Nullable Range range) {

  /**
   * Numbers or times between two ends, which are included. With a year at each end, it can be both.
   *
   * @param missing null unless the study says what becomes of a row without a value
   */
  public record Range(
      @Nullable Numbers numbers, @Nullable Times times, @Nullable Missing missing) {}

  /** An open end is infinite. */
  public record Numbers(double min, double max) {}

  /** The first and the last instant. */
  public record Times(long first, long last) {
    /** The period that has a label, such as 1990-03; null if there is none. */
    public static @Nullable Times of(String label) {
      for (Frequency frequency : EnumSet.range(Frequency.DAY, Frequency.YEAR)) {
        OptionalInt period = frequency.parse(label);
        if (period.isPresent()) {
          return new Times(
              frequency.start(period.getAsInt()), frequency.end(period.getAsInt()) - 1);
        }
      }
      return null;
    }
  }

  /** What a range does with a row whose cell is missing. */
  public enum Missing {
    KEEP,
    DROP
  }
}
