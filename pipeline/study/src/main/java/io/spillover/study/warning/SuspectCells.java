package io.spillover.study.warning;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Rows;
import io.spillover.study.Words;
import io.spillover.study.result.Warning;
import io.spillover.study.series.Series;
import io.spillover.study.table.Table;
import io.spillover.study.table.UnitSet;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds in one table the ids that are no units, and the values that are no measurements. */
final class SuspectCells {
  private static final Set<String> PLACEHOLDERS =
      Set.of(
          "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "unknown", ".", "..", "-", "?", "-9",
          "-99", "-999", "-9999", "#ref!", "#value!");

  private static final Set<String> TOTALS =
      Set.of(
          "world",
          "wld",
          "owid_wrl",
          "w00",
          "total",
          "grand total",
          "all countries",
          "eu27_2020",
          "eu28",
          "european union",
          "euro area",
          "oecd members",
          "high income",
          "low income");

  private static final double[] MISSING_CODES = {
    -9, -66, -77, -88, -99, -999, -9999, -99999, 999, 9999, 99999, 999999
  };

  /** A code lies at least this many times as far out as any other value. */
  private static final int FAR = 4;

  private static final int FEWEST_OTHERS = 5;

  private SuspectCells() {}

  /** Among codes of two letters, NA is Namibia. */
  static Optional<Warning> placeholders(Series series, Table table, UnitSet units) {
    List<String> found = named(table, units, PLACEHOLDERS);
    if (found.contains("NA")
        && 2 * units.units().stream().filter(id -> id.length() == 2).count() > units.size()) {
      found.remove("NA");
    }
    return describe(
        Warning.Code.PLACEHOLDER_UNIT,
        table,
        found,
        "Series '"
            + series.name()
            + "' has %s under %s, which is a mark for no id and is taken as a unit. Give those rows"
            + " an id, or leave them out with 'where' and 'not'.");
  }

  /** By its name, or by a value that is the sum of all others. */
  static Optional<Warning> totals(Series series, Table table, UnitSet units) {
    List<String> found = table.ids().size() > 2 ? named(table, units, TOTALS) : new ArrayList<>();
    double[] values = table.values();
    if (found.isEmpty()
        && series.kind() != Series.Kind.SUM
        && table.labels().isEmpty()
        && !table.rows().dyadic()) {
      DoubleSummaryStatistics positive =
          DoubleStream.of(values).filter(value -> value > 0).summaryStatistics();
      // Small counts add up to the greatest by chance.
      if (positive.getCount() > FEWEST_OTHERS
          && positive.getMax() >= 1000
          && Math.abs(positive.getSum() / positive.getMax() - 2) < 1e-5) {
        IntStream.range(0, values.length)
            .filter(cell -> values[cell] == positive.getMax())
            .mapToObj(table.rows()::label)
            .filter(units::contains)
            .forEach(found::add);
      }
    }
    return describe(
        Warning.Code.TOTAL_AS_UNIT,
        table,
        found,
        "Series '"
            + series.name()
            + "' has %s under %s, which looks like a total and is taken as a unit. Leave totals out"
            + " with 'where' and 'not', or list the 'units'.");
  }

  static Optional<Warning> missingCodes(Series series, Table table) {
    double[] values = table.values();
    DoubleSummaryStatistics all =
        DoubleStream.of(values).filter(Double::isFinite).summaryStatistics();
    if (!isCode(all.getMin()) && !isCode(all.getMax())) {
      return Optional.empty();
    }
    DoubleSummaryStatistics others =
        DoubleStream.of(values)
            .filter(value -> Double.isFinite(value) && !isCode(value))
            .summaryStatistics();
    // A sum may come to any large number, and a scale that has negative values may have −9.
    DoublePredicate suspect =
        value ->
            isCode(value)
                && (value > 0
                    ? series.kind() != Series.Kind.SUM && FAR * others.getMax() < value
                    : others.getMin() >= 0 || (value < -9 && FAR * others.getMin() > value));
    List<Integer> cells =
        IntStream.range(0, values.length)
            .filter(cell -> suspect.test(values[cell]))
            .boxed()
            .toList();
    if (cells.isEmpty() || others.getCount() < FEWEST_OTHERS) {
      return Optional.empty();
    }
    String codes =
        cells.stream()
            .map(cell -> (long) values[cell])
            .distinct()
            .sorted()
            .map(String::valueOf)
            .collect(joining(", "));
    return Optional.of(
        new Warning(
            Warning.Code.MISSING_CODE,
            cells.size(),
            values.length,
            "Series '%s' is %s in %s, far from its other values: %s. If that means missing, write 'missing: [%2$s]'."
                .formatted(
                    series.name(),
                    codes,
                    Words.part(cells.size(), values.length, "cell"),
                    Words.few(cells, cell -> Words.quote(table.rows().label(cell))))));
  }

  /**
   * Ids that are another but for their form. Where the two stand in different periods, the one that
   * sorts later is reported.
   */
  static Optional<Warning> twins(Series series, Table table, UnitSet units) {
    List<List<String>> twins =
        units
            .spellings()
            .twins()
            .filter(
                ids ->
                    series.dated()
                        ? ids.stream().skip(1).anyMatch(table.ids()::contains)
                        : ids.stream().filter(table.ids()::contains).count() > 1)
            .toList();
    return twins.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.UNMATCHED_UNITS,
                twins.size(),
                table.ids().size(),
                "Series '%s' has %s that the study also has in another form, as another unit: %s. If they are one, spell them alike or map them with 'recode'."
                    .formatted(
                        series.name(),
                        Words.part(twins.size(), table.ids().size(), "id"),
                        Words.few(
                            twins,
                            ids ->
                                ids.stream()
                                    .limit(3)
                                    .map(Words::quote)
                                    .collect(joining(" and "))))));
  }

  private static boolean isCode(double value) {
    for (double code : MISSING_CODES) {
      if (value == code) {
        return true;
      }
    }
    return false;
  }

  private static List<String> named(Table table, UnitSet units, Set<String> words) {
    return table.rows().units().stream()
        .filter(id -> words.contains(id.toLowerCase(Locale.ROOT)) && units.contains(id))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static Optional<Warning> describe(
      Warning.Code code, Table table, List<String> ids, String form) {
    if (ids.isEmpty()) {
      return Optional.empty();
    }
    Rows cells = table.rows();
    long count =
        IntStream.range(0, cells.size())
            .filter(
                cell ->
                    ids.contains(cells.units().get(cells.source(cell)))
                        || ids.contains(cells.units().get(cells.target(cell))))
            .count();
    return Optional.of(
        new Warning(
            code,
            count,
            cells.size(),
            form.formatted(Words.part(count, cells.size(), "cell"), Words.few(ids, Words::quote))));
  }
}
