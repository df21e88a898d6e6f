package io.spillover.study.table;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.spillover.study.Ids;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Notices ids and dates that are probably mistakes. Nothing is dropped on their account. */
public final class DataWarnings {
  private static final int SHOWN = 8;
  private static final int MOST_PERIODS = 15_000;

  private final Map<String, String> firstWithSkeleton = new HashMap<>();
  private final Set<String> met = new HashSet<>();
  private final Map<String, UnknownUnits> unknownUnits = new TreeMap<>();

  private final Set<String> outlyingTables = new HashSet<>();
  private boolean warnedOfRange;

  private static final class UnknownUnits {
    private long records;
    private final SortedSet<String> units = new TreeSet<>(Ids.ORDER);
  }

  /**
   * What has come to look wrong since the last call: ids that differ only in form, an outlying
   * date.
   */
  public List<String> inspect(TableCatalog catalog) {
    UnitSet fixed = catalog.fixedUnits();
    List<String> warnings = new ArrayList<>();
    Stream.concat(
            catalog.namedUnits().stream(), fixed == null ? Stream.empty() : fixed.units().stream())
        .filter(met::add)
        .sorted(Ids.ORDER)
        .forEachOrdered(
            id -> {
              String twin = firstWithSkeleton.putIfAbsent(Ids.skeleton(id), id);
              if (twin != null) {
                warnings.add(
                    "the ids "
                        + Words.quote(twin)
                        + " and "
                        + Words.quote(id)
                        + " differ only in case, width or punctuation and are two units; if they"
                        + " are one, spell them alike");
              }
            });
    Map<String, String> outlying = OutlyingDates.warnings(catalog);
    outlyingTables.retainAll(outlying.keySet());
    outlying.forEach(
        (table, warning) -> {
          if (outlyingTables.add(table)) {
            warnings.add(warning);
          }
        });
    PeriodRange published = catalog.published();
    if (!warnedOfRange
        && catalog.study().from() == null
        && published.last() - published.first() > MOST_PERIODS) {
      warnedOfRange = true;
      Series earliest =
          catalog.study().series().values().stream()
              .filter(series -> !catalog.recorded(series).isEmpty())
              .min(
                  Comparator.comparingLong(
                      series -> series.frequency().start(catalog.recorded(series).first())))
              .orElseThrow();
      warnings.add(
          "results are due for %s, since series '%s' has a record in %s; correct its date, or set 'from'"
              .formatted(
                  Words.count(published.periods().count(), "period"),
                  earliest.name(),
                  catalog.study().frequency().label(published.first())));
    }
    return warnings;
  }

  /** Counts a table's records about units that exist in none of the published periods it serves. */
  public void countUnknownUnits(TableResolver resolver, Series series, int period) {
    TableCatalog catalog = resolver.catalog();
    Study study = catalog.study();
    Table table = resolver.own(series, period);
    if (table == null
        || study.units() instanceof Units.Named
        || study.units().equals(new Units.Members(series.name()))) {
      return;
    }
    PeriodRange served =
        period == Table.EVERY_PERIOD
            ? PeriodRange.ALWAYS
            : series.frequency().served(study.frequency(), PeriodRange.of(period));
    List<String> units = table.rows().units();
    boolean[] exists = new boolean[units.size()];
    boolean known = false;
    for (UnitSet unitSet : unitSets(resolver, served.intersect(catalog.published()))) {
      int[] positions = unitSet.positionsOf(units);
      IntStream.range(0, exists.length).forEach(unit -> exists[unit] |= positions[unit] >= 0);
      known = true;
    }
    for (int row = 0; known && row < table.rows().size(); row++) {
      int source = table.rows().source(row);
      int target = table.rows().target(row);
      if (!exists[source] || !exists[target]) {
        UnknownUnits found =
            unknownUnits.computeIfAbsent(series.name(), name -> new UnknownUnits());
        found.records += table.records(row);
        found.units.add(units.get(exists[source] ? target : source));
      }
    }
  }

  /** One warning for each series with records about unknown units, counted since the last call. */
  public List<String> takeUnknownUnitWarnings() {
    List<String> warnings = new ArrayList<>();
    unknownUnits.forEach(
        (series, found) ->
            warnings.add(
                "series '%s' has %s about units that do not exist at the time (%s%s); they are kept, and used if 'units' comes to include them"
                    .formatted(
                        series,
                        Words.count(found.records, "record"),
                        found.units.stream().limit(SHOWN).collect(joining(", ")),
                        found.units.size() > SHOWN
                            ? " and " + (found.units.size() - SHOWN) + " more"
                            : "")));
    unknownUnits.clear();
    return warnings;
  }

  private static Iterable<UnitSet> unitSets(TableResolver resolver, PeriodRange periods) {
    Study study = resolver.catalog().study();
    if (!(study.units() instanceof Units.Members members)) {
      return periods.isEmpty()
          ? List.of()
          : List.of(requireNonNull(resolver.catalog().fixedUnits()));
    }
    Series series = study.series(members.series());
    Map<String, UnitSet> distinct = new HashMap<>();
    periods
        .periods()
        .map(period -> series.frequency().serving(study.frequency(), period))
        .distinct()
        .mapToObj(period -> resolver.resolve(series, period))
        .filter(Objects::nonNull)
        .forEach(table -> distinct.computeIfAbsent(table.digest(), digest -> UnitSet.of(table)));
    return distinct.values();
  }
}
