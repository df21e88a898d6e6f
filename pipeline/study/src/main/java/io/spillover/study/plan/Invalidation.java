package io.spillover.study.plan;

import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.job.Job;
import io.spillover.study.series.Series;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import io.spillover.study.warning.Shortfall;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Applies changes to a catalog and finds the results that each may alter: through windows, {@code
 * lag}, {@code carry}, levels, filled-in zeros, shortfalls, finality, the units and the published
 * range.
 */
public final class Invalidation {
  /** Is told of a result that may have changed, come into being, or ceased to exist. */
  public interface Listener {
    /** {@code closing} is true if the cause is a period that turned final. */
    void invalidated(Job job, int period, boolean closing);
  }

  private final TableResolver resolver;
  private final TableCatalog catalog;
  private final List<Job> jobs;
  private final Listener listener;

  public Invalidation(TableResolver resolver, List<Job> jobs, Listener listener) {
    this.resolver = resolver;
    this.catalog = resolver.catalog();
    this.jobs = jobs;
    this.listener = listener;
  }

  /** A stored table was replaced; null stands for no table. */
  public void tableChanged(
      Series series, int period, @Nullable Table before, @Nullable Table after) {
    PeriodRange publishedBefore = catalog.published();
    PeriodRange recordedBefore = catalog.recorded(series);
    long watermarkBefore = catalog.watermark(series);
    long recordsBefore = catalog.records(series, period);
    List<Shortfall> shortfallsBefore = Shortfall.in(catalog, series, reach(series, period));
    boolean unitsChanged = catalog.replace(series, period, before, after);
    resolver.evict(series, period);
    rangeChanged(publishedBefore, unitsChanged);
    watermarkMoved(series, watermarkBefore);
    if (before == null || after == null || !before.digest().equals(after.digest())) {
      invalidate(series, dependents(series, period, recordedBefore), false);
    }
    if (catalog.records(series, period) != recordsBefore) {
      // The undated audit of each series reads every count; others read those of a shortfall.
      invalidate(series, PeriodRange.EMPTY, false);
      List<Shortfall> shortfalls = Shortfall.in(catalog, series, reach(series, period));
      Stream.concat(shortfallsBefore.stream(), shortfalls.stream())
          .filter(
              shortfall -> !shortfallsBefore.contains(shortfall) || !shortfalls.contains(shortfall))
          .forEach(shortfall -> invalidate(series, shortfall.periods(), false));
    }
  }

  /**
   * The periods whose shortfall may depend on one's records: up to those beside the next recorded.
   */
  private PeriodRange reach(Series series, int period) {
    if (period == Table.EVERY_PERIOD) {
      return PeriodRange.EMPTY;
    }
    NavigableSet<Integer> recorded = catalog.datedPeriods(series);
    return new PeriodRange(
        Objects.requireNonNullElse(recorded.lower(period), period) - Shortfall.NEIGHBOURS - 1,
        Objects.requireNonNullElse(recorded.higher(period), period) + Shortfall.NEIGHBOURS + 1);
  }

  /** Tells the catalog of a series' declared watermark and of its event time. */
  public void watermarksAdvanced(Series series, long declared, long eventTime) {
    long before = catalog.watermark(series);
    PeriodRange publishedBefore = catalog.published();
    catalog.advance(series, declared);
    catalog.advanceEventTime(series, eventTime);
    rangeChanged(publishedBefore, false);
    watermarkMoved(series, before);
  }

  /** The data that the results of earlier periods need have been deleted. */
  public void expiredBefore(int period) {
    PeriodRange publishedBefore = catalog.published();
    catalog.publishFrom(period);
    rangeChanged(publishedBefore, false);
  }

  /** Whichever way a watermark has moved, the same results depend on it. */
  private void watermarkMoved(Series series, long from) {
    long to = catalog.watermark(series);
    if (from != to) {
      invalidateBetween(series, Math.min(from, to), Math.max(from, to), to > from);
    }
  }

  private void invalidateBetween(Series series, long before, long watermark, boolean closing) {
    if (watermark == Long.MAX_VALUE) {
      invalidate(series, PeriodRange.ALWAYS, closing);
      return;
    }
    Frequency frequency = series.frequency();
    long grace = catalog.study().grace().toMillis();
    boolean first = before == TableCatalog.NO_WATERMARK;
    // Period p is final once p < periodOf(watermark − grace), and zero once p ≤ periodOf(watermark
    // − 1).
    invalidate(
        series,
        new PeriodRange(
            first ? -PeriodRange.FOREVER : frequency.periodOf(before - grace),
            frequency.periodOf(watermark - grace) - 1),
        closing);
    // Scores and alerts wait for the study's own period to end, without grace.
    Frequency fine = catalog.study().frequency();
    PeriodRange ended =
        new PeriodRange(
            first ? -PeriodRange.FOREVER : fine.periodOf(before), fine.periodOf(watermark) - 1);
    if (!ended.isEmpty() && (grace > 0 || fine != frequency)) {
      invalidate(
          series,
          new PeriodRange(
              first ? -PeriodRange.FOREVER : frequency.serving(fine, ended.first()),
              frequency.serving(fine, ended.last())),
          false);
    }
    if (series.absentIsZero()) {
      invalidate(
          series,
          new PeriodRange(
              first ? -PeriodRange.FOREVER : frequency.periodOf(before - 1) + 1,
              frequency.periodOf(watermark - 1)),
          false);
    }
  }

  private void rangeChanged(PeriodRange publishedBefore, boolean unitsChanged) {
    PeriodRange published = catalog.published();
    for (Job job : jobs) {
      PeriodRange was = job.periods(catalog.study(), publishedBefore);
      PeriodRange is = job.periods(catalog.study(), published);
      boolean all = unitsChanged && job.usesUnits();
      if (all || !was.equals(is)) {
        was.hull(is)
            .periods()
            .filter(one -> was.contains(one) != is.contains(one) || (all && is.contains(one)))
            .forEach(one -> listener.invalidated(job, one, false));
      }
    }
  }

  /** The series' periods whose tables may follow from the records of one. */
  private PeriodRange dependents(Series series, int period, PeriodRange recordedBefore) {
    if (period == Table.EVERY_PERIOD) {
      return PeriodRange.ALWAYS;
    }
    // Later cells may replace a level. Fingerprints then show that those results stand.
    if (series.kind() == Series.Kind.LEVEL) {
      return new PeriodRange(period, PeriodRange.FOREVER);
    }
    Integer next = catalog.datedPeriods(series).higher(period);
    int untilNext = next == null ? PeriodRange.FOREVER : next - 1;
    PeriodRange recorded = catalog.recorded(series);
    boolean startMoved =
        recorded.isEmpty()
            || recordedBefore.isEmpty()
            || recorded.first() != recordedBefore.first();
    return new PeriodRange(
        period,
        series.absentIsZero() && startMoved
            ? untilNext
            : Math.min(untilNext, period + series.carry()));
  }

  private void invalidate(Series series, PeriodRange periods, boolean closing) {
    PeriodRange published = catalog.published();
    for (Job job : jobs) {
      job.dependentPeriods(series, periods, job.periods(catalog.study(), published))
          .forEach(period -> listener.invalidated(job, period, closing));
    }
  }
}
