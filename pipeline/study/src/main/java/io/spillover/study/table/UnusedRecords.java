package io.spillover.study.table;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Rows;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The current records of a series that no result can use.
 *
 * @param outsideUnits those about a unit that exists in none of the periods that they serve
 * @param inGaps those of periods for which the study says that nothing is known
 */
public record UnusedRecords(long outsideUnits, long inGaps) {
  public static UnusedRecords of(TableResolver resolver, Series series) {
    TableCatalog catalog = resolver.catalog();
    Units units = catalog.study().units();
    boolean namesTheUnits =
        units instanceof Units.Named || units.equals(new Units.Members(series.name()));
    long outside = 0;
    long inGaps = 0;
    for (int period :
        Stream.concat(Stream.of(Table.EVERY_PERIOD), catalog.datedPeriods(series).stream())
            .toList()) {
      if (series.isGap(period)) {
        inGaps += catalog.records(series, period);
      } else if (!namesTheUnits && catalog.has(series, period)) {
        outside +=
            outside(
                requireNonNull(resolver.own(series, period)), unitSets(resolver, series, period));
      }
    }
    return new UnusedRecords(outside, inGaps);
  }

  private static long outside(Table table, Collection<UnitSet> unitSets) {
    Rows cells = table.rows();
    boolean[] exists = new boolean[cells.units().size()];
    for (int unit = 0; unit < exists.length; unit++) {
      String id = cells.units().get(unit);
      exists[unit] = unitSets.isEmpty() || unitSets.stream().anyMatch(units -> units.contains(id));
    }
    return IntStream.range(0, cells.size())
        .filter(cell -> !exists[cells.source(cell)] || !exists[cells.target(cell)])
        .mapToLong(table::records)
        .sum();
  }

  /** None if the units of that time are not known. A level serves all later periods too. */
  private static Collection<UnitSet> unitSets(TableResolver resolver, Series series, int period) {
    TableCatalog catalog = resolver.catalog();
    Study study = catalog.study();
    if (!(study.units() instanceof Units.Members members)) {
      return List.of(requireNonNull(catalog.fixedUnits()));
    }
    PeriodRange served =
        period == Table.EVERY_PERIOD || series.frequency() == Frequency.ALL
            ? catalog.published()
            : series
                .frequency()
                .served(
                    study.frequency(),
                    new PeriodRange(
                        period,
                        series.kind() == Series.Kind.LEVEL
                            ? Math.max(
                                period,
                                series
                                    .frequency()
                                    .serving(study.frequency(), catalog.published().last()))
                            : period));
    Series membership = study.series(members.series());
    Map<String, UnitSet> distinct = new HashMap<>();
    served
        .periods()
        .map(one -> membership.frequency().serving(study.frequency(), one))
        .distinct()
        .mapToObj(one -> resolver.resolve(membership, one))
        .filter(Objects::nonNull)
        .forEach(table -> distinct.computeIfAbsent(table.digest(), digest -> UnitSet.of(table)));
    return distinct.values();
  }
}
