package io.spillover.study.job;

import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.result.Result;
import io.spillover.study.result.Warning;
import io.spillover.study.result.Warnings;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import io.spillover.study.table.UnitSet;
import io.spillover.study.warning.OutlyingDates;
import io.spillover.study.warning.Shortfall;
import io.spillover.study.warning.TableWarnings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Publishes the warnings about a series: by its own periods, or those that concern no period. */
public final class AuditJob extends Job {
  public static final String DATED = "audit";
  public static final String UNDATED = "undated_audit";

  private final Study study;
  private final Series series;
  private final boolean undated;

  /** The series itself, and those whose ids it is compared with. */
  private final List<Series> read;

  public AuditJob(Study study, Series series, boolean undated) {
    super(
        undated ? UNDATED : DATED,
        series.name(),
        undated ? Frequency.ALL : series.frequency(),
        Digest.of(
            Digest.of(study.series().values().stream().map(Series::definition).toList()),
            DerivedJob.unitsDefinition(study),
            TableWarnings.joins(study).toString()));
    this.study = study;
    this.series = series;
    this.undated = undated;
    read = study.series().values().stream().filter(this::reads).toList();
  }

  private boolean reads(Series other) {
    return other.name().equals(series.name())
        || ((undated || other.frequency().compareTo(series.frequency()) >= 0)
            && (study.units() instanceof Units.Named
                || study.units().equals(new Units.Members(other.name()))));
  }

  @Override
  public String subject() {
    return Warnings.SERIES;
  }

  /** An outlying date is one that is far from those of all series, so any change may make one. */
  @Override
  public IntStream dependentPeriods(Series changed, PeriodRange seriesPeriods, PeriodRange within) {
    if (undated) {
      return within.periods();
    }
    return reads(changed)
        ? changed.frequency().served(series.frequency(), seriesPeriods).intersect(within).periods()
        : IntStream.empty();
  }

  @Override
  public boolean usesUnits() {
    return true;
  }

  /** None counts: a warning holds for the records so far, and waits for nothing. */
  @Override
  public List<Series> seriesRead() {
    return List.of();
  }

  @Override
  public IntStream periodsRead(Series other, int period) {
    return IntStream.of(
        undated ? Table.EVERY_PERIOD : other.frequency().serving(series.frequency(), period));
  }

  @Override
  public Inputs gather(int period, TableResolver resolver) {
    TableCatalog catalog = resolver.catalog();
    List<Warning> warnings =
        (undated
                ? OutlyingDates.warning(catalog, series)
                : Shortfall.warning(catalog, series, period))
            .stream().toList();
    Digest digest = new Digest().add(definition()).add(label(period));
    warnings.forEach(warning -> digest.add(warning.message()));
    Map<Inputs.Key, Table> tables = new HashMap<>();
    UnitSet units = null;
    if (catalog.has(series, stored(series, period))) {
      units = catalog.fixedUnits();
      digest.add(units == null ? "" : units.digest());
      for (Series other : read) {
        Table table = table(other, period, resolver);
        digest.add(table == null ? "" : table.digest());
        if (table != null && !table.isOversize()) {
          tables.put(new Inputs.Key(other.name(), key(other, period)), table);
        }
      }
    }
    boolean isFinal = read.stream().allMatch(other -> catalog.isFinal(other, key(other, period)));
    // The table's own job reports one that is too large.
    return new Inputs(
        period,
        tables,
        units == null || units.size() > Table.MAX_UNITS ? null : units,
        List.of(),
        isFinal,
        period,
        warnings,
        digest.hex());
  }

  private @Nullable Table table(Series other, int period, TableResolver resolver) {
    return undated || other.name().equals(series.name())
        ? resolver.recorded(other, stored(other, period))
        : resolver.resolve(other, stored(other, period));
  }

  private int key(Series other, int period) {
    return periodsRead(other, period).findFirst().orElseThrow();
  }

  /** A series without periods keeps its records in its period 0. */
  private int stored(Series other, int period) {
    return other.frequency() == Frequency.ALL ? 0 : key(other, period);
  }

  @Override
  public Result compute(Inputs inputs) {
    List<Warning> warnings = new ArrayList<>(inputs.catalogWarnings());
    warnings.addAll(new TableWarnings(study, inputs).of(series, key(series, inputs.period())));
    return warned(Result.NOTHING, inputs, warnings);
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return warned(
        Result.NOTHING,
        inputs,
        List.of(Warning.of(Warning.Code.CAUTION, "Its records could not be checked. " + problem)));
  }
}
