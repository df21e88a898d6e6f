package io.spillover.app.files.cells;

import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.FileFormat.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the dates of one file. Unless the study says whether the day or the month comes first, the
 * file's other dates must show it.
 */
public final class TimeReader {
  private final Scan<String> scan;
  private final Predicate<String> isMissing;
  private @Nullable DateOrder order;
  private @Nullable AmbiguousCellException ambiguity;
  private @Nullable String lastText;
  private @Nullable ParsedTime lastTime;

  /** {@code scan} gives the cells of the date columns. */
  public TimeReader(@Nullable DateOrder given, Predicate<String> isMissing, Scan<String> scan) {
    this.order = given;
    this.isMissing = isMissing;
    this.scan = scan;
  }

  /**
   * A whole date; null if the cell is empty or a code for missing.
   *
   * @throws DateTimeException with the remedy
   */
  public @Nullable ParsedTime read(String text) throws AmbiguousCellException {
    // Neighbouring rows mostly share their time.
    if (!text.equals(lastText)) {
      lastTime = parse(text);
      lastText = text;
    }
    return lastTime;
  }

  /**
   * A date from its year, month and day, as exact as the known parts allow; null without a year.
   *
   * @throws DateTimeException with the remedy
   */
  public @Nullable ParsedTime read(List<String> parts) {
    try {
      int[] known = new int[] {0, 1, 1};
      int count = 0;
      while (count < parts.size() && !isUnknown(parts.get(count))) {
        String part = parts.get(count).replaceFirst("[.,]0+$", "");
        known[count] = count == 1 ? DateParser.month(part) : Integer.parseInt(part);
        count++;
      }
      return count == 0
          ? null
          : ParsedTime.of(
              LocalDate.of(ChronoField.YEAR.checkValidIntValue(known[0]), known[1], known[2]),
              List.of(Frequency.YEAR, Frequency.MONTH, Frequency.DAY).get(count - 1));
    } catch (DateTimeException | NumberFormatException | IndexOutOfBoundsException e) {
      throw new DateTimeException(
          "is not a date; give year, month and day as numbers, with -9 or 0 for an unknown part",
          e);
    }
  }

  private boolean isUnknown(String part) {
    return isMissing.test(part) || Numbers.read(part, FileFormat.Decimal.POINT) <= 0;
  }

  private @Nullable ParsedTime parse(String text) throws AmbiguousCellException {
    if (text.isEmpty()) {
      return null;
    }
    DateOrder chosen = order != null ? order : orderOf(text);
    try {
      return DateParser.parse(text, chosen);
    } catch (DateTimeException e) {
      if (isMissing.test(text)) {
        return null;
      }
      throw new DateTimeException(
          DateParser.lacksCentury(text)
              ? "does not say its century; write the year in four digits"
              : DateParser.orders(text).isEmpty() || DateParser.orders(text).contains(chosen)
                  ? "is not a time; write it like 1990-03-05, 1990-03-05T14:30:00Z, 5 March 1990,"
                      + " 1990-03 or 1990"
                  : "is not a date with the "
                      + Words.of(chosen).replace('_', ' ')
                      + "; correct it, or the key 'dates'",
          e);
    }
  }

  private DateOrder orderOf(String text) throws AmbiguousCellException {
    Set<DateOrder> possible = DateParser.orders(text);
    if (possible.size() < 2) {
      return possible.stream().findAny().orElse(DateOrder.DAY_FIRST);
    }
    if (ambiguity != null) {
      throw ambiguity;
    }
    Set<DateOrder> shown = EnumSet.noneOf(DateOrder.class);
    LongAdder majority = new LongAdder();
    scan.forEachWhile(
        cell -> {
          Set<DateOrder> orders = DateParser.orders(cell);
          if (orders.size() == 1) {
            shown.addAll(orders);
          }
          majority.add(!orders.isEmpty() ? 1 : isMissing.test(cell) || cell.isEmpty() ? 0 : -1);
          return true;
        });
    if (shown.size() != 1) {
      ambiguity =
          new AmbiguousCellException(
              "could have the day or the month first, and the file's dates show "
                  + (shown.isEmpty() ? "neither" : "both")
                  + "; add 'dates: day-first' or 'dates: month-first'",
              majority.sum() < 0);
      throw ambiguity;
    }
    order = shown.iterator().next();
    return order;
  }
}
