package io.spillover.study;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as users write them: {@code 500ms}, {@code 2 days}, or ISO 8601. */
public final class Durations {
  private static final Pattern FORM = Pattern.compile("(\\d{1,9}(?:\\.\\d+)?) ?(ms|[a-z]+?)s?");
  private static final Duration LONGEST = Duration.ofDays(3_650_000);

  private Durations() {}

  public static Optional<Duration> parse(String text) {
    Matcher parts = FORM.matcher(text);
    Optional<Duration> duration =
        text.equals("0")
            ? Optional.of(Duration.ZERO)
            : parts.matches() ? withUnit(parts) : iso(text);
    return duration.filter(length -> !length.isNegative() && length.compareTo(LONGEST) <= 0);
  }

  /** What to say of a text that {@link #parse} refuses. */
  public static String mistake(String text) {
    return Words.quote(text)
        + " is not a length of time; write one such as 500ms, 30s, 10min, 12h, 2d or 1w";
  }

  private static Optional<Duration> withUnit(Matcher parts) {
    long millis =
        switch (parts.group(2)) {
          case "ms", "millisecond" -> 1;
          case "s", "sec", "second" -> 1000;
          case "m", "min", "minute" -> 60_000;
          case "h", "hour" -> 3_600_000;
          case "d", "day" -> 86_400_000;
          case "w", "week" -> 7 * 86_400_000L;
          default -> 0;
        };
    return millis == 0
        ? Optional.empty()
        : Optional.of(Duration.ofMillis(Math.round(Double.parseDouble(parts.group(1)) * millis)));
  }

  private static Optional<Duration> iso(String text) {
    try {
      return Optional.of(Duration.parse(text));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
