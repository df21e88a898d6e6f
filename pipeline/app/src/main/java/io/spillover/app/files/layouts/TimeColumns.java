package io.spillover.app.files.layouts;

import io.spillover.app.files.cells.DateParser;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.time.DateTimeException;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a column of times, or its year, month and day, say of a series' period and keys. */
final class TimeColumns {
  private static final String TIME_NAME = ".*(year|yr|date|time|period|month|week).*";
  private static final Pattern SHORT_YEAR =
      Pattern.compile("(\\d\\d?(?:[/.]\\d\\d?[/.]|[- ]?\\p{Alpha}{3,9}[- ]?))(\\d\\d)((?: .*)?)");

  /** Up to this share of rows without a month are left out, and more make the period a year. */
  private static final double FEW_VAGUE = 0.01;

  private TimeColumns() {}

  /** Whether it holds times. Any four digits could be a year, so numbers need a name for time. */
  static boolean holdsTimes(ColumnProfile column) {
    return (!column.isNumeric() || column.isNamed(TIME_NAME + "|column\\d+"))
        && (counted(column).isPresent() || column.mostly(cell -> parse(cell).isPresent()));
  }

  /**
   * Gives a reading its time and its period.
   *
   * @param events whether the rows are events, whose days are gathered by month
   */
  static void add(Reading reading, List<ColumnProfile> time, boolean events) {
    if (time.isEmpty()) {
      return;
    }
    reading.time(time);
    Frequency written = precision(time);
    if (time.size() > 1) {
      ColumnProfile month = time.get(1);
      List<String> unknown =
          new ArrayList<>(month.levels(level -> ColumnProfile.number(level) <= 0));
      long vague = month.count(unknown::contains) + month.blanks();
      if (vague > FEW_VAGUE * reading.table().rows()) {
        written = Frequency.YEAR;
        reading.doubt(
            "goes by year, as %s have no month"
                .formatted(Words.part(vague, reading.table().rows(), "row")));
      } else if (vague > 0) {
        reading.exclude(
            month,
            month.blanks() > 0 ? Stream.concat(unknown.stream(), Stream.of("")).toList() : unknown);
        reading.doubt(
            "leaves out %s without a month; to keep them, set 'period: year' and remove that from 'where'"
                .formatted(Words.part(vague, reading.table().rows(), "row")));
      }
    } else {
      addForm(reading, time.get(0));
    }
    if (written != Frequency.DAY) {
      reading.period(written, false);
    } else if (events) {
      reading.period(Frequency.MONTH, time.size() == 1);
    } else {
      reading.period(spacing(time), false);
    }
  }

  /** The period that most of the times name. */
  static Frequency precision(List<ColumnProfile> time) {
    if (time.size() > 1) {
      return time.size() == 2 ? Frequency.MONTH : Frequency.DAY;
    }
    if (counted(time.get(0)).isPresent()) {
      return Frequency.DAY;
    }
    // A date that is vaguer than the series' period is rejected, so a few of them decide nothing.
    List<Frequency> found = times(time.get(0)).map(ParsedTime::precision).sorted().toList();
    return found.isEmpty() ? Frequency.YEAR : found.get((int) ((1 - FEW_VAGUE) * found.size()));
  }

  /** The period for which dates stand, as the first days of months do for months. */
  static Frequency spacing(List<ColumnProfile> time) {
    List<Long> days =
        time.size() > 1
            ? List.of()
            : times(time.get(0))
                .map(ParsedTime::first)
                .map(Frequency.DAY::periodOf)
                .map(Frequency.DAY::start)
                .distinct()
                .toList();
    for (Frequency period : List.of(Frequency.YEAR, Frequency.QUARTER, Frequency.MONTH)) {
      if (days.size() > 1
          && (days.stream().allMatch(day -> day == period.start(period.periodOf(day)))
              || days.stream()
                  .allMatch(
                      day ->
                          Frequency.DAY.end(Frequency.DAY.periodOf(day))
                              == period.end(period.periodOf(day))))) {
        return period;
      }
    }
    long weekdays =
        days.stream().map(day -> Math.floorMod(Frequency.DAY.periodOf(day), 7)).distinct().count();
    return days.size() > 2 && weekdays == 1 ? Frequency.WEEK : Frequency.DAY;
  }

  private static void addForm(Reading reading, ColumnProfile column) {
    String name = Words.quote(column.name());
    counted(column)
        .ifPresent(
            unit -> {
              reading.keys().put("dates", unit);
              reading.doubt(
                  "reads the numbers in %s with 'dates: %s'; check that the periods are right"
                      .formatted(name, unit));
            });
    if (column.mostly(SHORT_YEAR.asMatchPredicate())) {
      int now = Year.now(ZoneOffset.UTC).getValue();
      boolean recent =
          column
              .filled()
              .map(SHORT_YEAR::matcher)
              .filter(Matcher::matches)
              .allMatch(date -> 2000 + Integer.parseInt(date.group(2)) <= now);
      int century = recent ? 2000 : now - 99;
      reading.keys().put("century", String.valueOf(century));
      reading.doubt(
          "takes the two-digit years in %s for %s to %s; if that is wrong, change 'century'"
              .formatted(name, century, century + 99));
    }
  }

  /** The value of {@code dates} for a column of day numbers, seconds or milliseconds. */
  private static Optional<String> counted(ColumnProfile column) {
    if (!column.isNamed(".*date.*|time(stamp)?|week|day")) {
      return Optional.empty();
    }
    return Stream.of(
            Map.entry("serial", "[1-5]\\d{4}(\\.\\d+)?"),
            Map.entry("epoch-seconds", "\\d{9,10}"),
            Map.entry("epoch-millis", "\\d{12,13}"))
        .filter(
            form -> column.mostly(cell -> cell.matches(form.getValue()) && parse(cell).isEmpty()))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private static Stream<ParsedTime> times(ColumnProfile column) {
    FileFormat.DateOrder order =
        column
            .filled()
            .map(TimeColumns::withCentury)
            .map(DateParser::orders)
            .filter(orders -> orders.size() == 1)
            .flatMap(Set::stream)
            .findFirst()
            .orElse(FileFormat.DateOrder.DAY_FIRST);
    return column.filled().flatMap(cell -> parse(cell, order).stream());
  }

  private static Optional<ParsedTime> parse(String cell) {
    return parse(cell, FileFormat.DateOrder.DAY_FIRST)
        .or(() -> parse(cell, FileFormat.DateOrder.MONTH_FIRST));
  }

  private static Optional<ParsedTime> parse(String cell, FileFormat.DateOrder order) {
    try {
      return Optional.of(DateParser.parse(withCentury(cell), order));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Any century will do to tell what kind of time a cell is. */
  private static String withCentury(String cell) {
    Matcher date = SHORT_YEAR.matcher(cell);
    return date.matches() ? date.group(1) + "20" + date.group(2) + date.group(3) : cell;
  }
}
