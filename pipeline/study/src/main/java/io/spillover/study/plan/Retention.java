package io.spillover.study.plan;

import io.spillover.study.PeriodRange;
import io.spillover.study.job.Job;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalInt;
import java.util.TreeSet;

/**
 * Which tables a study with {@code retention} can do without: those that no published result reads.
 * Levels and undated records hold until replaced, and are always kept.
 */
public final class Retention {
  private static final int UNCONFIRMED_PERIODS = 2;

  private final Study study;

  /** For each series that can expire, how many of the study's periods back any result reads it. */
  private final Map<String, Integer> lookBack = new HashMap<>();

  public Retention(Study study, List<Job> jobs) {
    this.study = study;
    for (Series series : study.series().values()) {
      if (series.kind() != Series.Kind.LEVEL) {
        lookBack.put(
            series.name(), jobs.stream().mapToInt(job -> job.lookBack(series)).max().orElse(0));
      }
    }
  }

  /**
   * The present, as far as it is safe to delete by it. Deleting cannot be undone, so the last
   * {@link #UNCONFIRMED_PERIODS} that have records do not count, and neither do empty periods: a
   * mistyped date then deletes nothing, and any number of them at most one period each.
   */
  public OptionalInt confirmedPresent(TableCatalog catalog) {
    Integer retention = study.retention();
    OptionalInt present = catalog.present();
    if (retention == null || present.isEmpty()) {
      return OptionalInt.empty();
    }
    NavigableSet<PeriodRange> recorded = new TreeSet<>(Comparator.comparingInt(PeriodRange::first));
    for (Series series : catalog.finestSeries()) {
      catalog
          .datedPeriods(series)
          .forEach(
              period ->
                  recorded.add(
                      series.frequency().served(study.frequency(), PeriodRange.of(period))));
    }
    int kept = 0;
    for (PeriodRange periods :
        recorded.descendingSet().stream().skip(UNCONFIRMED_PERIODS).toList()) {
      kept += periods.last() - periods.first() + 1;
      if (kept >= retention) {
        return OptionalInt.of(Math.min(present.getAsInt(), periods.first() + retention - 1));
      }
    }
    return OptionalInt.empty();
  }

  /** For each series, the first of its periods to keep, given the present. */
  public Map<String, Integer> firstKept(int present) {
    Map<String, Integer> first = new HashMap<>();
    Integer retention = study.retention();
    if (retention != null) {
      lookBack.forEach(
          (name, back) -> {
            Series series = study.series(name);
            int firstRead = present - retention + 1 - back;
            first.put(
                name, series.frequency().serving(study.frequency(), firstRead) - series.carry());
          });
    }
    return first;
  }

  /** The first of the study's periods whose results read nothing that has expired. */
  public int firstComputable(Map<String, Integer> firstKept) {
    int first = -PeriodRange.FOREVER;
    for (Map.Entry<String, Integer> back : lookBack.entrySet()) {
      Series series = study.series(back.getKey());
      Integer kept = firstKept.get(series.name());
      if (kept != null) {
        PeriodRange served =
            series.frequency().served(study.frequency(), PeriodRange.of(kept + series.carry()));
        first = Math.max(first, served.first() + back.getValue());
      }
    }
    return first;
  }
}
