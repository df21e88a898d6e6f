package io.spillover.study.table;

import static java.util.Objects.requireNonNull;

import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Finds records whose dates lie far from all others, as a mistyped year does: up to three periods
 * at either end, with at most a twentieth of the records, behind a gap that is longer than all the
 * rest. One such record makes a result due for every period between.
 */
final class OutlyingDates {
  private static final int MOST_PERIODS = 3;
  private static final int LEAST_GAP = 6;

  private OutlyingDates() {}

  /** One message for each table that is outlying and sets an end of the published range. */
  static Map<String, String> warnings(TableCatalog catalog) {
    Study study = catalog.study();
    NavigableMap<Integer, Long> records = new TreeMap<>();
    for (Series series : study.series().values()) {
      catalog
          .datedPeriods(series)
          .forEach(
              period ->
                  records.merge(
                      start(study, series, period), catalog.records(series, period), Long::sum));
    }
    Map<String, String> warnings = new TreeMap<>();
    if (study.from() == null && study.retention() == null) {
      outlying(records, study)
          .forEach(period -> describe(catalog, period, "before", "from", warnings));
    }
    if (study.to() == null || study.retention() != null) {
      outlying(records.descendingMap(), study)
          .forEach(period -> describe(catalog, period, "after", "to", warnings));
    }
    return warnings;
  }

  /** The outlying periods at the start of a map, in either direction. */
  private static List<Integer> outlying(NavigableMap<Integer, Long> records, Study study) {
    List<Integer> periods = List.copyOf(records.keySet());
    long total = records.values().stream().mapToLong(Long::longValue).sum();
    // Successive periods of the coarsest series are no gap.
    int step =
        study.series().values().stream()
            .filter(Series::dated)
            .mapToInt(
                series ->
                    (int)
                        series
                            .frequency()
                            .served(study.frequency(), PeriodRange.of(1))
                            .periods()
                            .count())
            .max()
            .orElse(1);
    List<Integer> outlying = List.of();
    long held = 0;
    for (int next = 1; next <= MOST_PERIODS && next < periods.size(); next++) {
      held += requireNonNull(records.get(periods.get(next - 1)));
      int gap = Math.abs(periods.get(next) - periods.get(next - 1));
      int rest = Math.abs(periods.get(periods.size() - 1) - periods.get(next));
      boolean few = held * 20 <= total || (held == 1 && total > 2);
      if (few && gap > Math.max(rest, Math.max(LEAST_GAP, step + 1))) {
        outlying = periods.subList(0, next);
      }
    }
    return outlying;
  }

  private static void describe(
      TableCatalog catalog, int start, String side, String key, Map<String, String> warnings) {
    Study study = catalog.study();
    String effect =
        study.retention() == null
            ? "so results are due for every period between; correct the date, or set '" + key + "'"
            : "and 'retention' counts back from there; correct the date, and the earlier results"
                + " return";
    for (Series series : study.series().values()) {
      int period = series.frequency().serving(study.frequency(), start);
      if (catalog.has(series, period) && start(study, series, period) == start) {
        warnings.put(
            series.name() + "/" + period,
            "series '%s' has %s in %s, long %s the study's other records, %s"
                .formatted(
                    series.name(),
                    Words.count(catalog.records(series, period), "record"),
                    series.frequency().label(period),
                    side,
                    effect));
      }
    }
  }

  private static int start(Study study, Series series, int period) {
    return series.frequency().served(study.frequency(), PeriodRange.of(period)).first();
  }
}
