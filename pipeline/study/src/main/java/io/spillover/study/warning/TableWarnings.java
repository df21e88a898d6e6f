package io.spillover.study.warning;

import static java.util.Objects.requireNonNull;

import io.spillover.study.evaluation.Inputs;
import io.spillover.study.result.Warning;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import io.spillover.study.table.UnitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The warnings that follow from the tables among one result's inputs. They use only the cells and
 * their values, which the inputs' fingerprint covers, and not the counts of records.
 */
public final class TableWarnings {
  /** Of two series that see each other, the first reports a mismatch. */
  private static final Comparator<Series> REPORTING =
      Comparator.comparing(UnmatchedIds.Coverage::of).thenComparing(Series::name);

  private final Study study;
  private final Inputs inputs;

  public TableWarnings(Study study, Inputs inputs) {
    this.study = study;
    this.inputs = inputs;
  }

  /** For each model, the names of the series that it reads. */
  public static List<SortedSet<String>> joins(Study study) {
    return study.models().values().stream()
        .<SortedSet<String>>map(
            model ->
                model
                    .quantities()
                    .flatMap(quantity -> quantity.dependencies().series().stream())
                    .collect(Collectors.toCollection(TreeSet::new)))
        .toList();
  }

  /** About all the tables: for each series and code, that of the latest period that has one. */
  public List<Warning> ofAll() {
    Map<List<String>, Warning> latest = new LinkedHashMap<>();
    Set<List<String>> seen = new HashSet<>();
    List<Inputs.Key> keys =
        inputs.tables().keySet().stream()
            .sorted(
                Comparator.comparing(Inputs.Key::series)
                    .thenComparing(Inputs.Key::period, Comparator.reverseOrder()))
            .toList();
    for (Inputs.Key key : keys) {
      Series series = study.series(key.series());
      if (seen.add(List.of(series.name(), requireNonNull(inputs.tables().get(key)).digest()))) {
        boolean earlier =
            key.period() != series.frequency().serving(study.frequency(), inputs.period());
        String when =
            earlier && series.dated() ? "In " + series.frequency().label(key.period()) + ": " : "";
        for (Warning warning : of(series, key.period())) {
          latest.putIfAbsent(
              List.of(series.name(), warning.code().name()),
              new Warning(
                  warning.code(), warning.count(), warning.total(), when + warning.message()));
        }
      }
    }
    return List.copyOf(latest.values());
  }

  /** About one table, against the others that serve the same time. */
  public List<Warning> of(Series series, int period) {
    Table table = inputs.tables().get(new Inputs.Key(series.name(), period));
    if (table == null || table.isEmpty()) {
      return List.of();
    }
    UnitSet units = units(series, period);
    if (units == null) {
      return SuspectCells.missingCodes(series, table).stream().toList();
    }
    // Ids that the user has listed are meant.
    boolean listed = study.units() instanceof Units.Listed;
    UnitSet unvouched = listed ? new UnitSet(List.of()) : units;
    return Stream.of(
            study.units() instanceof Units.Named
                ? againstOthers(series, period, table)
                    .or(
                        () ->
                            isVouchedFor(series, period, table)
                                ? Optional.empty()
                                : SuspectCells.twins(series, table, units))
                : study.units().equals(new Units.Members(series.name()))
                    ? SuspectCells.twins(series, table, units)
                    : new UnmatchedIds(series, table, units).againstUnits(listed),
            SuspectCells.placeholders(series, table, unvouched),
            SuspectCells.totals(series, table, unvouched),
            SuspectCells.missingCodes(series, table))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<Warning> againstOthers(Series series, int period, Table table) {
    for (Series other : study.series().values().stream().sorted(REPORTING).toList()) {
      Table theirs = serving(other, series, period);
      boolean seesThis = other.frequency() == series.frequency() && other.dated() == series.dated();
      if (theirs == null || other.name().equals(series.name())) {
        continue;
      }
      if (!seesThis || REPORTING.compare(series, other) < 0) {
        Optional<Warning> warning =
            new UnmatchedIds(series, table, theirs.ids())
                .against(
                    other,
                    joins(study).stream()
                        .anyMatch(
                            read -> read.contains(series.name()) && read.contains(other.name())));
        if (warning.isPresent()) {
          return warning;
        }
      } else if (UnmatchedIds.Coverage.of(other) == UnmatchedIds.Coverage.of(series)
          && theirs.rows().units().equals(table.rows().units())) {
        // Columns of one file have the same ids, and the first speaks for all.
        break;
      }
    }
    return Optional.empty();
  }

  /**
   * If a table of units has all the ids of a table of events, any twin is another table's fault.
   */
  private boolean isVouchedFor(Series series, int period, Table table) {
    return UnmatchedIds.Coverage.of(series) == UnmatchedIds.Coverage.EVENTS
        && study.series().values().stream()
            .filter(other -> UnmatchedIds.Coverage.of(other) == UnmatchedIds.Coverage.UNITS)
            .map(other -> serving(other, series, period))
            .anyMatch(
                theirs ->
                    theirs != null
                        && table.rows().units().stream().allMatch(theirs.ids()::contains));
  }

  /** Null if they are not known for this table's time. */
  private @Nullable UnitSet units(Series series, int period) {
    if (study.units() instanceof Units.Members members) {
      Table table = serving(study.series(members.series()), series, period);
      return table == null || table.isEmpty() ? null : UnitSet.of(table);
    }
    return inputs.fixedUnits();
  }

  private @Nullable Table serving(Series other, Series series, int period) {
    if (other.frequency().compareTo(series.frequency()) < 0 && period != Table.EVERY_PERIOD) {
      return null;
    }
    return inputs
        .tables()
        .get(
            new Inputs.Key(
                other.name(),
                period == Table.EVERY_PERIOD
                    ? period
                    : other.frequency().serving(series.frequency(), period)));
  }
}
