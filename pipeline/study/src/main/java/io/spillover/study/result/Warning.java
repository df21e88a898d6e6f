package io.spillover.study.result;

import java.util.Set;

/**
 * A reason to doubt a series or a result.
 *
 * @param count how many things it concerns; its code says what they are
 * @param total of how many
 * @param message whole sentences that give the count, a few examples and the remedy
 */
public record Warning(Code code, long count, long total, String message) {
  /**
   * The kinds of warning. Their names are released, and docs/reference/warnings.md explains each.
   */
  public enum Code {
    UNMATCHED_UNITS("series", "model"),
    PLACEHOLDER_UNIT("series", "model"),
    TOTAL_AS_UNIT("series", "model"),
    MISSING_CODE("series", "model"),
    EMPTY_PERIOD("series"),
    THIN_PERIOD("series"),
    OUTLYING_DATE("series"),
    INCOMPLETE_PERIOD("model"),
    ISLANDS("model", "moran"),
    SELF_DYADS("model"),
    MISSING_VALUES("model"),
    UNDEFINED_VALUES("model"),
    UNMATCHED_VALUES("model"),
    UNIT_DUMMIES("model"),
    UNITS_OF_MEASURE("model"),
    DISTANCE_AS_WEIGHT("model"),
    EXTREME_VALUE("model"),
    RESPONSE_IN_TERM("model"),
    LOGGED_EXPOSURE("model"),
    /** The note of a {@link ResultTable}. */
    CAUTION("moran", "scenario", "forecast");

    @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable set of strings.
    private final Set<String> subjects;

    Code(String... subjects) {
      this.subjects = Set.of(subjects);
    }

    /** Whether a {@link Warnings#subject} can draw it. */
    public boolean appliesTo(String subject) {
      return subjects.contains(subject);
    }
  }

  /** One that is about its subject as a whole. */
  public static Warning of(Code code, String message) {
    return new Warning(code, 1, 1, message);
  }
}
