package io.spillover.app.files;

import io.spillover.study.Frequency;
import io.spillover.study.Words;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.util.EnumSet;
import java.util.Locale;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Reads the time of a row: an ISO date, a timestamp, or a period's label. */
final class Times {
  private static final DateTimeFormatter TIMESTAMP =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .appendPattern("[ ]['UTC'][XXX][XX][X]")
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private final Frequency frequency;
  private @Nullable String lastText;
  private long lastTime;

  /** For a series of this frequency. */
  Times(Frequency frequency) {
    this.frequency = frequency;
  }

  /**
   * Milliseconds from 1970.
   *
   * @throws DateTimeException with the remedy
   */
  long parse(String text) {
    // Neighbouring rows mostly share their time.
    if (!text.equals(lastText)) {
      lastTime = text.length() > Frequency.DAY.example().length() ? timestamp(text) : label(text);
      lastText = text;
    }
    return lastTime;
  }

  private long label(String text) {
    for (Frequency form : EnumSet.range(Frequency.DAY, Frequency.YEAR)) {
      OptionalInt period =
          text.length() == form.example().length() ? form.parse(text) : OptionalInt.empty();
      if (period.isEmpty()) {
        continue;
      }
      if (form.compareTo(frequency) > 0) {
        throw new DateTimeException(
            "is a whole %1$s, but the series goes by %2$s; give dates, or add 'period: %1$s' to the series"
                .formatted(Words.of(form), Words.of(frequency)));
      }
      // A week that spans two months or years goes with its Thursday.
      boolean straddles = form == Frequency.WEEK && frequency != Frequency.WEEK;
      return form.start(period.getAsInt()) + (straddles ? Duration.ofDays(3).toMillis() : 0);
    }
    throw unreadable();
  }

  private long timestamp(String text) {
    try {
      TemporalAccessor parsed =
          TIMESTAMP.parseBest(
              text.replaceFirst(" ", "T"), OffsetDateTime::from, LocalDateTime::from);
      return (parsed instanceof OffsetDateTime zoned
              ? zoned
              : ((LocalDateTime) parsed).atOffset(ZoneOffset.UTC))
          .toInstant()
          .toEpochMilli();
    } catch (DateTimeException | ArithmeticException e) {
      throw unreadable();
    }
  }

  private DateTimeException unreadable() {
    return new DateTimeException(
        "is not a time; write it like 1990-03-05 or 1990-03-05T14:30:00Z"
            + (frequency == Frequency.DAY || frequency == Frequency.ALL
                ? ""
                : " or " + frequency.example()));
  }
}
