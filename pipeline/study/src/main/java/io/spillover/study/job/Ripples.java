package io.spillover.study.job;

import io.spillover.study.Frequency;
import io.spillover.study.Series;
import io.spillover.study.Span;
import io.spillover.study.table.Archive;
import io.spillover.study.table.Catalog;
import io.spillover.study.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Applies changes to a catalog and finds the results that each may alter: through windows, {@code
 * lag}, {@code carry}, levels, filled-in zeros, finality, the units and the published range.
 */
public final class Ripples {
  /** Hears of a result that may have changed, come into being, or ceased to exist. */
  public interface Listener {
    /** {@code closing} is true if the cause is a period that turned final. */
    void touched(Job job, int period, boolean closing);
  }

  private final Archive archive;
  private final Catalog catalog;
  private final List<Job> jobs;
  private final Listener listener;

  public Ripples(Archive archive, List<Job> jobs, Listener listener) {
    this.archive = archive;
    this.catalog = archive.catalog();
    this.jobs = jobs;
    this.listener = listener;
  }

  /** A table on the shelf was replaced; null stands for no table. */
  public void tableChanged(
      Series series, int period, @Nullable Table before, @Nullable Table after) {
    Span publishedBefore = catalog.published();
    Span recordedBefore = catalog.recorded(series);
    boolean unitsChanged = catalog.replace(series, period, before, after);
    archive.forget(series, period);
    rangeChanged(publishedBefore, unitsChanged);
    if (before == null || after == null || !before.digest().equals(after.digest())) {
      touch(series, dependents(series, period, recordedBefore), false);
    }
  }

  /** A series' watermark rose. */
  public void watermarkAdvanced(Series series, long watermark) {
    long before = catalog.watermark(series);
    Span publishedBefore = catalog.published();
    catalog.advance(series, watermark);
    if (watermark <= before) {
      return;
    }
    rangeChanged(publishedBefore, false);
    if (watermark == Long.MAX_VALUE) {
      touch(series, Span.ALWAYS, true);
      return;
    }
    Frequency frequency = series.frequency();
    long grace = catalog.study().grace().toMillis();
    boolean first = before == Catalog.NO_WATERMARK;
    // Period p is final once p < periodOf(watermark − grace), and zero once p ≤ periodOf(watermark
    // − 1).
    touch(
        series,
        new Span(
            first ? -Span.FOREVER : frequency.periodOf(before - grace),
            frequency.periodOf(watermark - grace) - 1),
        true);
    // Scores and alerts wait for the study's own period to end, without grace.
    Frequency fine = catalog.study().frequency();
    Span ended =
        new Span(first ? -Span.FOREVER : fine.periodOf(before), fine.periodOf(watermark) - 1);
    if (!ended.isEmpty() && (grace > 0 || fine != frequency)) {
      touch(
          series,
          new Span(
              first ? -Span.FOREVER : frequency.serving(fine, ended.first()),
              frequency.serving(fine, ended.last())),
          false);
    }
    if (series.absentIsZero()) {
      touch(
          series,
          new Span(
              first ? -Span.FOREVER : frequency.periodOf(before - 1) + 1,
              frequency.periodOf(watermark - 1)),
          false);
    }
  }

  private void rangeChanged(Span publishedBefore, boolean unitsChanged) {
    Span published = catalog.published();
    for (Job job : jobs) {
      Span was = job.periods(catalog.study(), publishedBefore);
      Span is = job.periods(catalog.study(), published);
      boolean all = unitsChanged && job.usesUnits();
      if (all || !was.equals(is)) {
        was.hull(is)
            .periods()
            .filter(one -> was.contains(one) != is.contains(one) || (all && is.contains(one)))
            .forEach(one -> listener.touched(job, one, false));
      }
    }
  }

  /** The series' periods whose tables may follow from the records of one. */
  private Span dependents(Series series, int period, Span recordedBefore) {
    if (period == Table.EVERY_PERIOD) {
      return Span.ALWAYS;
    }
    // Later cells may replace a level. Fingerprints then show that those results stand.
    if (series.kind() == Series.Kind.LEVEL) {
      return new Span(period, Span.FOREVER);
    }
    Integer next = catalog.datedPeriods(series).higher(period);
    int untilNext = next == null ? Span.FOREVER : next - 1;
    Span recorded = catalog.recorded(series);
    boolean startMoved =
        recorded.isEmpty()
            || recordedBefore.isEmpty()
            || recorded.first() != recordedBefore.first();
    return new Span(
        period,
        series.absentIsZero() && startMoved
            ? untilNext
            : Math.min(untilNext, period + series.carry()));
  }

  private void touch(Series series, Span periods, boolean closing) {
    Span published = catalog.published();
    for (Job job : jobs) {
      job.readers(series, periods, job.periods(catalog.study(), published))
          .forEach(period -> listener.touched(job, period, closing));
    }
  }
}
