package io.spillover.study.job;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.CountForecaster;
import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import io.spillover.study.result.Warning;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import io.spillover.study.table.UnitSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job that evaluates expressions over the existing units, by the study's periods. */
public abstract class DerivedJob extends Job {
  private static final int AWAITED_SHOWN = 5;

  /** One more than the longest horizon; no job asks whether an earlier period is complete. */
  private static final int FARTHEST_BACK = CountForecaster.MAX_HORIZON + 1;

  public final Study study;
  private final Dependencies dependencies;

  public DerivedJob(
      Study study, String kind, String name, Dependencies dependencies, String settings) {
    super(
        kind,
        name,
        study.frequency(),
        Digest.of(settings, unitsDefinition(study) + study.placesDigest()));
    this.study = study;
    this.dependencies = dependencies.under(study.units());
  }

  static String unitsDefinition(Study study) {
    if (study.units() instanceof Units.Members members) {
      return study.series(members.series()).definition();
    }
    return study.units() instanceof Units.Listed listed ? Digest.of(listed.ids()) : "";
  }

  @Override
  public final IntStream dependentPeriods(
      Series series, PeriodRange seriesPeriods, PeriodRange within) {
    PeriodRange changed = series.frequency().served(study.frequency(), seriesPeriods);
    PeriodRange served =
        dependencies.readsAllEarlier() && !changed.isEmpty()
            ? new PeriodRange(changed.first(), PeriodRange.FOREVER)
            : changed;
    BitSet readers = new BitSet();
    dependencies
        .offsets(series.name())
        .mapToObj(offset -> served.shift(offset).intersect(within))
        .filter(span -> !span.isEmpty())
        .forEach(
            span -> readers.set(span.first() - within.first(), span.last() - within.first() + 1));
    return readers.stream().map(index -> index + within.first());
  }

  @Override
  public final int lookBack(Series series) {
    return dependencies.offsets(series.name()).max().orElse(0);
  }

  @Override
  public final boolean usesUnits() {
    return true;
  }

  @Override
  public final List<Series> seriesRead() {
    return dependencies.series().stream().map(study::series).toList();
  }

  @Override
  public final IntStream periodsRead(Series series, int period) {
    return dependencies
        .offsets(series.name())
        .map(offset -> series.frequency().serving(study.frequency(), period - offset))
        .distinct();
  }

  @Override
  public final Inputs gather(int period, TableResolver resolver) {
    TableCatalog catalog = resolver.catalog();
    UnitSet unitSet = catalog.fixedUnits();
    Digest digest = new Digest().add(label(period)).add(unitSet == null ? "" : unitSet.digest());
    Map<Inputs.Key, Table> tables = new HashMap<>();
    List<String> awaited = new ArrayList<>();
    boolean isFinal = awaitedWatermarks(period, catalog).isEmpty();
    for (Series series : seriesRead()) {
      String name = series.name();
      for (int read : periodsRead(series, period).sorted().toArray()) {
        Table table = resolver.resolve(series, read);
        digest.add(table == null ? "" : table.digest());
        if (table == null) {
          awaited.add(
              name
                  + (series.frequency() == Frequency.ALL
                      ? ""
                      : " in " + series.frequency().label(read)));
        } else {
          tables.put(new Inputs.Key(name, read), table);
        }
      }
    }
    if (dependencies.readsAllEarlier()) {
      gatherEarlier(period, resolver, tables, digest);
    }
    int complete = completeThrough(period, catalog);
    if (awaited.isEmpty() || toleratesMissingTables()) {
      List<Warning> warnings = catalogWarnings(period, catalog);
      warnings.forEach(warning -> digest.add(warning.message()));
      return new Inputs(
          period,
          tables,
          unitSet,
          awaited,
          isFinal,
          complete,
          warnings,
          Digest.of(definition(), digest.hex(), Integer.toString(complete)));
    }
    // A result that waits says only what for, so other changes need not publish it again.
    return new Inputs(
        period,
        Map.of(),
        unitSet,
        awaited,
        isFinal,
        complete,
        List.of(),
        Digest.of(definition(), label(period), Digest.of(awaited)));
  }

  /** Adds the tables that exist, from the first period in which a series has a record. */
  private void gatherEarlier(
      int period, TableResolver resolver, Map<Inputs.Key, Table> tables, Digest digest) {
    PeriodRange recorded =
        seriesRead().stream()
            .map(one -> one.frequency().served(study.frequency(), resolver.catalog().recorded(one)))
            .reduce(PeriodRange.EMPTY, PeriodRange::hull);
    for (Series series : recorded.isEmpty() ? List.<Series>of() : seriesRead()) {
      int last = periodsRead(series, period).findFirst().orElseThrow();
      int first = series.frequency().serving(study.frequency(), recorded.first());
      for (int read = first; read < last; read++) {
        Table table = resolver.resolve(series, read);
        digest.add(table == null ? "" : table.digest());
        if (table != null) {
          tables.put(new Inputs.Key(series.name(), read), table);
        }
      }
    }
  }

  /** See {@link Inputs#catalogWarnings}. */
  List<Warning> catalogWarnings(int period, TableCatalog catalog) {
    return List.of();
  }

  /** Whether it works with the tables that exist, and does not wait for all. */
  public boolean toleratesMissingTables() {
    return false;
  }

  /** Whether the tables that exist give a result, although others are awaited. */
  public boolean hasEnough(Inputs inputs) {
    return false;
  }

  /** What must have all its records for a period to be complete, if the job cares. */
  public @Nullable Quantity outcome() {
    return null;
  }

  /** Grace plays no part. A series that outlasts its records counts only if there is no other. */
  private int completeThrough(int period, TableCatalog catalog) {
    List<Series> read =
        Stream.ofNullable(outcome())
            .flatMap(
                outcome ->
                    Stream.concat(outcome.ownSeries().stream(), outcome.neighbourSeries().stream()))
            .map(study::series)
            .toList();
    List<Series> fresh =
        read.stream()
            .filter(
                series ->
                    series.kind() != Series.Kind.LEVEL
                        && series.carry() == 0
                        && series.frequency() == study.frequency()
                        && (series.dated() || series.columns().file() == null))
            .toList();
    long watermark =
        (fresh.isEmpty() ? read : fresh)
            .stream().mapToLong(catalog::watermark).min().orElse(Long.MAX_VALUE);
    int complete = period;
    while (complete > period - FARTHEST_BACK && watermark < study.frequency().end(complete)) {
      complete--;
    }
    return complete;
  }

  static String waitingMessage(Inputs inputs) {
    List<String> awaited = inputs.awaited();
    return "Waiting for records of "
        + awaited.stream().limit(AWAITED_SHOWN).collect(joining(", "))
        + (awaited.size() > AWAITED_SHOWN
            ? " and " + (awaited.size() - AWAITED_SHOWN) + " more"
            : "")
        + ".";
  }
}
