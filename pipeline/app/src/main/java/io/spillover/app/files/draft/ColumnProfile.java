package io.spillover.app.files.draft;

import io.spillover.app.files.cells.AmbiguousCellException;
import io.spillover.app.files.cells.DateParser;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.NumberColumn;
import io.spillover.app.files.cells.Numbers;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.app.files.cells.Scan;
import io.spillover.study.Frequency;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.Series;
import java.time.DateTimeException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the first rows of a file show of one column. */
final class ColumnProfile {

  private final String name;
  private final List<String> cells;
  private final List<String> filled;

  ColumnProfile(String name, List<String> cells) {
    this.name = name;
    this.cells = cells;
    filled = cells.stream().filter(cell -> !Series.NOT_AVAILABLE.contains(cell)).toList();
  }

  String name() {
    return name;
  }

  /** The name in lower case, with words parted by {@code _}. */
  String key() {
    return name.toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]+", "_")
        .replaceAll("^_|_$", "");
  }

  boolean isNamed(String pattern) {
    return key().matches(pattern);
  }

  String cell(int row) {
    return cells.get(row);
  }

  boolean isUnique() {
    return new HashSet<>(filled).size() == cells.size();
  }

  boolean isNumeric() {
    return mostly(
        cell ->
            Stream.of(FileFormat.Decimal.values())
                .anyMatch(mark -> !Double.isNaN(Numbers.read(cell, mark))));
  }

  boolean has(String code) {
    return filled.contains(code);
  }

  /** The coarsest period that its dates name, or nothing if it does not hold dates. */
  Optional<Frequency> precision() {
    // Any four digits could be a year, so numbers count only under a name for time.
    if ((isNumeric() && !isNamed(".*(year|yr|date|time|period).*"))
        || !mostly(cell -> parseTime(cell).isPresent())) {
      return Optional.empty();
    }
    return filled.stream()
        .flatMap(cell -> parseTime(cell).stream())
        .map(ParsedTime::precision)
        .max(Comparator.naturalOrder());
  }

  /** Whether it has dates such as 03/04/2020, and none that shows their order. */
  boolean hasAmbiguousDates() {
    return filled.stream()
            .mapToInt(cell -> DateParser.orders(cell).size())
            .filter(orders -> orders > 0)
            .min()
            .orElse(0)
        == 2;
  }

  boolean hasAmbiguousNumbers(Dialect dialect) {
    NumberColumn numbers = new NumberColumn(null, dialect, Scan.of(filled), Scan.of(filled));
    try {
      for (String cell : filled) {
        numbers.read(cell);
      }
      return numbers.warning().isPresent();
    } catch (AmbiguousCellException e) {
      return true;
    }
  }

  private boolean mostly(Predicate<String> test) {
    return !filled.isEmpty()
        && filled.stream().limit(500).filter(test).count() >= 0.9 * Math.min(500, filled.size());
  }

  private static Optional<ParsedTime> parseTime(String cell) {
    try {
      return Optional.of(
          DateParser.parse(
              cell,
              DateParser.orders(cell).stream().findFirst().orElse(FileFormat.DateOrder.DAY_FIRST)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
