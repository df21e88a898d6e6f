package io.spillover.app.files.cells;

import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.FileFormat.DateOrder;
import io.spillover.study.series.FileFormat.NumericDates;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the dates of one file. Unless the study says whether the day or the month comes first, the
 * file's other dates must show it.
 */
public final class TimeReader {
  private static final Pattern SHORT_YEAR = Pattern.compile("(\\d\\d?)(?:[.,]0+)?");

  private final FileFormat format;
  private final Scan<String> scan;
  private final Predicate<String> isMissing;
  private @Nullable DateOrder order;
  private @Nullable AmbiguousCellException ambiguity;
  private @Nullable String lastText;
  private @Nullable ParsedTime lastTime;

  /** {@code scan} gives the cells of the date columns. */
  public TimeReader(FileFormat format, Predicate<String> isMissing, Scan<String> scan) {
    this.format = format;
    this.order = format.dates();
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
      List<String> full = withCentury(parts);
      while (count < full.size() && !isUnknown(full.get(count))) {
        String part = full.get(count).replaceFirst("[.,]0+$", "");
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

  /** With a century, a year of 0 is one that ends in 00, and not an unknown one. */
  private List<String> withCentury(List<String> parts) {
    Integer century = format.century();
    Matcher year = SHORT_YEAR.matcher(parts.get(0));
    if (century == null || !year.matches() || isMissing.test(parts.get(0))) {
      return parts;
    }
    List<String> full = new ArrayList<>(parts);
    full.set(0, String.valueOf(TwoDigitYears.year(Integer.parseInt(year.group(1)), century)));
    return full;
  }

  private boolean isUnknown(String part) {
    return isMissing.test(part) || Numbers.read(part, FileFormat.Decimal.POINT) <= 0;
  }

  private @Nullable ParsedTime parse(String cell) throws AmbiguousCellException {
    if (cell.isEmpty()) {
      return null;
    }
    NumericDates unit = format.numericDates();
    double count = unit == null ? Double.NaN : Words.number(cell.replace(',', '.'));
    if (unit != null && !Double.isNaN(count)) {
      return isMissing.test(cell) ? null : counted(count, unit);
    }
    String text = isMissing.test(cell) ? cell : withCentury(cell);
    DateOrder chosen = order != null ? order : orderOf(text);
    try {
      return DateParser.parse(text, chosen);
    } catch (DateTimeException e) {
      if (isMissing.test(text)) {
        return null;
      }
      throw new DateTimeException(problem(text, chosen), e);
    }
  }

  private static ParsedTime counted(double count, NumericDates unit) {
    if (!NumericTimes.isTime(count, unit)) {
      throw new DateTimeException(
          "is out of range for 'dates: %s'; correct it or that key, or list it under 'missing'"
              .formatted(Words.of(unit).replace('_', '-')));
    }
    return new ParsedTime(NumericTimes.millis(count, unit), Frequency.DAY);
  }

  private String withCentury(String cell) {
    Integer century = format.century();
    return century == null
        ? cell
        : TwoDigitYears.expand(
            cell.replace('\u00a0', ' ').replace('\u202f', ' '), century, format.dates());
  }

  private String problem(String text, DateOrder chosen) {
    if (format.century() == null && TwoDigitYears.isIn(text, format.dates())) {
      return "does not say its century; write the year in four digits, or add 'century: 2000' for"
          + " the years 2000 to 2099";
    }
    if (text.matches("\\d{5}([.,]\\d+)?")) {
      return "is not a time; if it is a spreadsheet's day number, add 'dates: serial'";
    }
    if (text.matches("-?\\d{9,16}(\\.\\d+)?")) {
      return "is not a time; if it counts from 1970, add 'dates: epoch-%s'"
          .formatted(
              Math.abs(Words.number(text)) < 1e10
                  ? "seconds"
                  : Math.abs(Words.number(text)) < 1e13 ? "millis" : "micros");
    }
    return DateParser.orders(text).isEmpty() || DateParser.orders(text).contains(chosen)
        ? "is not a time; write it like 1990-03-05, 1990-03-05T14:30:00Z, 5 March 1990, 1990-03 or"
            + " 1990"
        : "is not a date with the "
            + Words.of(chosen).replace('_', ' ')
            + "; correct it, or the key 'dates'";
  }

  private Set<DateOrder> ordersOf(String cell) {
    try {
      return DateParser.orders(withCentury(cell));
    } catch (DateTimeException e) {
      // It is reported when its row is read.
      return Set.of();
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
          Set<DateOrder> orders = ordersOf(cell);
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
