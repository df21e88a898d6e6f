package io.spillover.study.evaluation;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Rows;
import io.spillover.study.Digest;
import io.spillover.study.PeriodRange;
import io.spillover.study.Shape;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import io.spillover.study.table.UnitSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the tables and the units of a period among one result's inputs. */
final class InputTables {
  private final Study study;
  private final Inputs inputs;
  private final int lastKnown;
  private final Map<String, UnitSet> unitSets = new HashMap<>();

  /** The tables and units of the period {@code lastKnown} stand in for all later ones. */
  InputTables(Study study, Inputs inputs, int lastKnown) {
    this.study = study;
    this.inputs = inputs;
    this.lastKnown = lastKnown;
  }

  boolean has(Dependencies dependencies, int period) {
    return keys(dependencies, period).allMatch(inputs.tables()::containsKey);
  }

  String digest(Dependencies dependencies, int period) {
    UnitSet unitSet = inputs.fixedUnits();
    Digest digest = new Digest().add(unitSet == null ? "" : unitSet.digest());
    int first =
        dependencies.readsAllEarlier() ? firstPeriod(dependencies.series(), period) : period;
    IntStream.rangeClosed(first, period)
        .boxed()
        .flatMap(read -> keys(dependencies, read))
        .map(inputs.tables()::get)
        .forEach(table -> digest.add(table == null ? "" : table.digest()));
    return digest.hex();
  }

  /** A series' cells for some rows. */
  double[] values(Series series, int period, Rows rows) {
    Table table = table(series, period);
    Rows cells = table.rows();
    int[] position =
        cells.units().equals(rows.units())
            ? IntStream.range(0, cells.units().size()).toArray()
            : table.ids().positionsOf(rows.units());
    long[] keys = new long[cells.size()];
    Arrays.setAll(keys, cell -> (long) cells.source(cell) << 32 | cells.target(cell));
    double absent = isGap(series, period) ? Double.NaN : series.absentValue();
    double[] values = new double[rows.size()];
    // Rows mostly come in the cells' order, so a search is needed only where they leave it.
    int next = 0;
    for (int row = 0; row < values.length; row++) {
      long i = position[rows.source(row)];
      long j = position[rows.target(row)];
      if (i < 0 || j < 0) {
        values[row] = absent;
        continue;
      }
      long key = series.shape() == Shape.UNDIRECTED && i > j ? j << 32 | i : i << 32 | j;
      if ((next < keys.length && keys[next] < key) || (next > 0 && keys[next - 1] >= key)) {
        int found = Arrays.binarySearch(keys, key);
        next = found < 0 ? -found - 1 : found;
      }
      values[row] = next < keys.length && keys[next] == key ? table.values()[next++] : absent;
    }
    return values;
  }

  /** The labels in every table of some series. */
  Map<Double, String> labels(Set<String> series) {
    Map<Double, String> labels = new HashMap<>();
    inputs
        .tables()
        .forEach(
            (key, table) ->
                labels.putAll(series.contains(key.series()) ? table.labels() : Map.of()));
    return labels;
  }

  /** The first of the study's periods that a table of some series serves; at most the given. */
  int firstPeriod(Set<String> series, int period) {
    return inputs.tables().keySet().stream()
        .filter(key -> series.contains(key.series()))
        .mapToInt(
            key ->
                study
                    .series(key.series())
                    .frequency()
                    .served(study.frequency(), PeriodRange.of(key.period()))
                    .first())
        .filter(first -> first > -PeriodRange.FOREVER)
        .reduce(period, Math::min);
  }

  /** Whether something reads a table for a period for which nothing is known. */
  boolean readsGap(Dependencies dependencies, int period) {
    return keys(dependencies, period)
        .anyMatch(key -> study.series(key.series()).isGap(key.period()));
  }

  private boolean isGap(Series series, int period) {
    return series.isGap(key(series, period).period());
  }

  /** The existing units for which a series of dyads has a cell from the unit to itself. */
  BitSet selfDyads(Series series, int period) {
    Rows cells = table(series, period).rows();
    int[] position = unitSet(period).positionsOf(cells.units());
    BitSet units = new BitSet();
    for (int cell = 0; cell < cells.size(); cell++) {
      if (cells.source(cell) == cells.target(cell) && position[cells.source(cell)] >= 0) {
        units.set(position[cells.source(cell)]);
      }
    }
    return units;
  }

  UnitSet unitSet(int period) {
    if (study.units() instanceof Units.Members members) {
      Table table = table(study.series(members.series()), period);
      return unitSets.computeIfAbsent(table.digest(), digest -> UnitSet.of(table));
    }
    return requireNonNull(inputs.fixedUnits());
  }

  Map<Table, Shape> dyadicTables(Dependencies dependencies, int period) {
    Map<Table, Shape> tables = new HashMap<>();
    dependencies.series().stream()
        .map(study::series)
        .filter(series -> series.shape().dyadic())
        .forEach(
            series ->
                dependencies
                    .offsets(series.name())
                    .forEach(offset -> tables.put(table(series, period - offset), series.shape())));
    return tables;
  }

  private Table table(Series series, int period) {
    return requireNonNull(inputs.tables().get(key(series, period)));
  }

  private Stream<Inputs.Key> keys(Dependencies dependencies, int period) {
    Dependencies all = dependencies.under(study.units());
    return all.series().stream()
        .flatMap(
            name -> all.offsets(name).mapToObj(offset -> key(study.series(name), period - offset)));
  }

  private Inputs.Key key(Series series, int period) {
    return new Inputs.Key(
        series.name(), series.frequency().serving(study.frequency(), Math.min(period, lastKnown)));
  }
}
