package io.spillover.study.warning;

import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.result.Warning;
import io.spillover.study.series.Series;
import io.spillover.study.table.TableCatalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;

/**
 * Periods in which a series has no records, or very few, although those around have many. The cells
 * without records are taken as zeros, where more likely a file or a feed is missing.
 *
 * @param records in each of the periods
 * @param usual the lesser of the median counts of records just before and just after
 */
public record Shortfall(PeriodRange periods, long records, long usual) {
  /** How many periods on either side say what is usual. */
  public static final int NEIGHBOURS = 6;

  /** At this Poisson mean, one period in 3,000 is empty by chance. */
  private static final int LEAST_USUAL = 8;

  /**
   * A run of empty periods counts from this usual count on, if twice as many are lacking in all.
   */
  private static final int LEAST_USUAL_IN_RUN = 3;

  private static final int LEAST_USUAL_IF_THIN = 50;
  private static final int THIN_FACTOR = 5;

  /** Those that touch some periods, whether or not the watermark has passed them. */
  public static List<Shortfall> in(TableCatalog catalog, Series series, PeriodRange periods) {
    if (!series.absentIsZero() || series.kind() == Series.Kind.LEVEL || periods.isEmpty()) {
      return List.of();
    }
    NavigableSet<Integer> recorded = catalog.datedPeriods(series);
    int start = Objects.requireNonNullElse(recorded.floor(periods.first()), periods.first());
    List<Shortfall> found = new ArrayList<>();
    for (int period : recorded.subSet(start, true, periods.last(), true)) {
      Shortfall own = of(catalog, series, PeriodRange.of(period));
      if (own.usual >= Math.max(LEAST_USUAL_IF_THIN, THIN_FACTOR * own.records)) {
        found.add(own);
      }
      Integer next = recorded.higher(period);
      PeriodRange empty =
          new PeriodRange(period + 1, next == null ? PeriodRange.FOREVER : next - 1);
      if (!empty.isEmpty()) {
        Shortfall run = of(catalog, series, empty);
        long lacking = next == null ? 0 : run.usual * (next - period - 1);
        if (run.usual >= LEAST_USUAL
            || (run.usual >= LEAST_USUAL_IN_RUN && lacking >= 2 * LEAST_USUAL)) {
          found.add(
              new Shortfall(
                  new PeriodRange(empty.first() + series.carry(), empty.last()), 0, run.usual));
        }
      }
    }
    found.removeIf(shortfall -> shortfall.periods.intersect(periods).isEmpty());
    return found;
  }

  /** The warning about one period, once it has ended and unless it is listed under {@code gaps}. */
  public static Optional<Warning> warning(TableCatalog catalog, Series series, int period) {
    return series.isGap(period) || catalog.watermark(series) < series.frequency().end(period)
        ? Optional.empty()
        : in(catalog, series, PeriodRange.of(period)).stream()
            .findFirst()
            .map(shortfall -> shortfall.describe(series, period));
  }

  private Warning describe(Series series, int period) {
    return new Warning(
        records == 0 ? Warning.Code.EMPTY_PERIOD : Warning.Code.THIN_PERIOD,
        usual - records,
        usual,
        "Series '%s' has %s in %s, where the periods around have about %s, and what is absent counts as 0. Add the records, or list the period under 'gaps' if they cannot be had."
            .formatted(
                series.name(),
                records == 0 ? "no record" : "only " + Words.count(records, "record"),
                series.frequency().label(period),
                String.format(Locale.ROOT, "%,d", usual)));
  }

  private static Shortfall of(TableCatalog catalog, Series series, PeriodRange periods) {
    long[] before =
        counts(catalog, series, new PeriodRange(periods.first() - NEIGHBOURS, periods.first() - 1));
    long[] after =
        counts(catalog, series, new PeriodRange(periods.last() + 1, periods.last() + NEIGHBOURS));
    return new Shortfall(
        periods,
        catalog.records(series, periods.first()),
        before.length + after.length < 2 ? 0 : Math.min(median(before), median(after)));
  }

  private static long[] counts(TableCatalog catalog, Series series, PeriodRange periods) {
    return periods
        .intersect(catalog.recorded(series))
        .periods()
        .filter(period -> !series.isGap(period))
        .mapToLong(period -> catalog.records(series, period))
        .sorted()
        .toArray();
  }

  /** The upper one, so that a second empty period or the running one does not hide the first. */
  private static long median(long[] sorted) {
    return sorted.length == 0 ? Long.MAX_VALUE : sorted[sorted.length / 2];
  }
}
