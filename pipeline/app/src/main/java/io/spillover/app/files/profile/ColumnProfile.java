package io.spillover.app.files.profile;

import io.spillover.app.files.cells.Numbers;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.Series;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What a table shows of one column: its first cells, and its levels in all rows. */
public final class ColumnProfile {
  private static final Set<String> SIGNS_FOR_MISSING =
      Set.of("..", "...", ":", "-", "n/a", "N/A", "#N/A", "n.a.", "NaN", "nan", "NULL", "null");

  private static final int MAX_LEVEL_LENGTH = 250;
  private static final int TESTED_CELLS = 500;

  private final String name;
  private final String key;
  private final String field;
  private final boolean labelled;
  private final int maxLevels;
  private final List<String> cells = new ArrayList<>();
  private final Map<String, Long> counts = new LinkedHashMap<>();
  private final DoubleSummaryStatistics degrees = new DoubleSummaryStatistics();
  private final boolean coordinate;
  private boolean complete = true;
  private long blanks;

  /**
   * Starts a profile.
   *
   * @param labelled whether its numbers stand for categories
   * @param nested whether dots in its name part a field from those that it lies in
   */
  ColumnProfile(String name, boolean labelled, boolean nested, int maxLevels) {
    this.name = name;
    this.labelled = labelled;
    this.maxLevels = maxLevels;
    // The fields of a change event all lie in this one.
    key = slug(nested ? name.replaceFirst("^after\\.", "") : name);
    field = nested ? slug(name.substring(name.lastIndexOf('.') + 1)) : key;
    coordinate = isNamed("(.*_)?(lat|lon|lng|long|latitude|longitude)(_.*)?");
  }

  /** A text in lower case, with words parted by {@code _}. */
  public static String slug(String text) {
    return text.toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]+", "_")
        .replaceAll("^_|_$", "");
  }

  void add(String cell, boolean sampled) {
    if (sampled) {
      cells.add(cell);
    }
    if (cell.isEmpty()) {
      blanks++;
      return;
    }
    if (complete) {
      counts.merge(cell, 1L, Long::sum);
      complete = counts.size() < maxLevels && cell.length() <= MAX_LEVEL_LENGTH;
    }
    double number = coordinate ? number(cell) : Double.NaN;
    if (!Double.isNaN(number)) {
      degrees.accept(number);
    }
  }

  public String name() {
    return name;
  }

  /** The name as a {@link #slug}. */
  public String key() {
    return key;
  }

  public boolean isNamed(String pattern) {
    return key.matches(pattern) || field.matches(pattern);
  }

  public String cell(int row) {
    return cells.get(row);
  }

  /** Its different cells but the empty one, as they first appear; of very many, only the first. */
  public Set<String> levels() {
    return counts.keySet();
  }

  public List<String> levels(Predicate<String> test) {
    return levels().stream().filter(test).toList();
  }

  /** The rows that have some {@link #levels}. */
  public long count(Predicate<String> test) {
    return counts.entrySet().stream()
        .filter(level -> test.test(level.getKey()))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  public long blanks() {
    return blanks;
  }

  public boolean has(String level) {
    return counts.containsKey(level);
  }

  /** The extent of a column that is named like a latitude or a longitude; empty for any other. */
  public DoubleSummaryStatistics degrees() {
    return degrees;
  }

  /** Whether every row has a cell of its own. */
  public boolean isUnique() {
    return blanks == 0
        && counts.values().stream().allMatch(count -> count == 1)
        && new HashSet<>(cells).size() == cells.size();
  }

  public boolean isNumeric() {
    return mostly(cell -> !Double.isNaN(number(cell)));
  }

  public boolean isLabelled() {
    return labelled;
  }

  /** The signs in it, such as {@code ..}, that a series must list under {@code missing}. */
  public List<String> signsForMissing() {
    return levels(SIGNS_FOR_MISSING::contains);
  }

  /** Whether nine in ten of its first levels pass a test, leaving missing values aside. */
  public boolean mostly(Predicate<String> test) {
    List<String> tested = filled().limit(TESTED_CELLS).toList();
    return !tested.isEmpty()
        && count(Set.copyOf(tested.stream().filter(test).toList())::contains)
            >= 0.9 * count(Set.copyOf(tested)::contains);
  }

  /** The levels that are no missing values. */
  public Stream<String> filled() {
    return levels().stream()
        .filter(cell -> !Series.NOT_AVAILABLE.contains(cell) && !SIGNS_FOR_MISSING.contains(cell));
  }

  /** With either decimal mark; NaN if it is none. */
  public static double number(String cell) {
    double number = Numbers.read(cell, FileFormat.Decimal.POINT);
    return Double.isNaN(number) ? Numbers.read(cell, FileFormat.Decimal.COMMA) : number;
  }
}
