package io.spillover.app.files.checks;

import io.spillover.app.console.Terminal;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds the sums that add up what does not belong together, as a column that the series does not
 * read shows: totals with their parts, or several indicators.
 */
public final class MixedRowsCheck {
  private static final int EXAMPLES = 3;
  private static final List<String> TOTALS = List.of("Total", "Totals", "Grand total", "_T");

  /** What the World Bank, the IMF and Eurostat call the columns that say what is measured. */
  private static final Pattern MEASURE =
      Pattern.compile("(?i)(indicator|series|weo subject)[ _.]?(code|name)|unit( of measure)?");

  private final Series series;
  private final Map<String, Column> columns = new LinkedHashMap<>();

  /** What the rows that the series takes have in a column, in all the files that have it. */
  private static final class Column {
    private final boolean isMeasure;
    private final Set<String> measures = new LinkedHashSet<>();
    private long rows;
    private long totals;
    private String total = "";

    Column(boolean isMeasure) {
      this.isMeasure = isMeasure;
    }

    void add(String cell) {
      rows++;
      for (String word : TOTALS) {
        if (cell.equalsIgnoreCase(word)) {
          totals++;
          total = cell;
        }
      }
      if (isMeasure && measures.size() < EXAMPLES && !cell.isEmpty()) {
        measures.add(Words.quote(cell));
      }
    }
  }

  public MixedRowsCheck(Series series) {
    this.series = series;
  }

  /** What takes the cells of each row that the series uses from a file with this header. */
  public Consumer<List<String>> bind(List<String> header) {
    boolean wide = series.columns().layout().wide();
    if (series.kind() != Series.Kind.SUM || (series.columns().value() == null && !wide)) {
      return cells -> {};
    }
    // A column that 'where' names has been thought about.
    Set<String> named =
        series.columnNames().stream()
            .map(name -> name.toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    boolean picksMeasures =
        series.columns().where().keySet().stream().anyMatch(MEASURE.asMatchPredicate());
    List<Consumer<List<String>>> watched = new ArrayList<>();
    for (int index = 0; index < header.size(); index++) {
      String name = header.get(index);
      int at = index;
      if (!name.isEmpty() && !named.contains(name.toLowerCase(Locale.ROOT))) {
        Column column =
            columns.computeIfAbsent(
                name,
                unused -> new Column(wide && !picksMeasures && MEASURE.matcher(name).matches()));
        watched.add(cells -> column.add(cells.get(at)));
      }
    }
    return cells -> watched.forEach(column -> column.accept(cells));
  }

  /** Warns of the first column of each kind; a code and its name would say the same. */
  public void warn(Terminal terminal) {
    columns.entrySet().stream()
        .filter(entry -> entry.getValue().measures.size() > 1)
        .findFirst()
        .ifPresent(
            entry ->
                terminal.warn(
                    "series '%s' adds up different values of column %s, such as %s; pick with 'where'"
                        .formatted(
                            series.name(),
                            Words.quote(entry.getKey()),
                            String.join(", ", entry.getValue().measures))));
    columns.entrySet().stream()
        .filter(entry -> entry.getValue().totals > 0)
        .filter(entry -> entry.getValue().totals < entry.getValue().rows)
        .findFirst()
        .ifPresent(
            entry ->
                terminal.warn(
                    ("series '%s' adds totals to their parts: %s have %s in column %s; take only"
                            + " those with 'where', or leave them out with its 'not'")
                        .formatted(
                            series.name(),
                            Words.part(entry.getValue().totals, entry.getValue().rows, "row"),
                            Words.quote(entry.getValue().total),
                            Words.quote(entry.getKey()))));
  }
}
