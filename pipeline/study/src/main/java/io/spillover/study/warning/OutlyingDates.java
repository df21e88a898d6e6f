package io.spillover.study.warning;

import static java.util.Objects.requireNonNull;

import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.result.Warning;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds records whose dates lie far from all others, as a mistyped year does. One such record makes
 * a result due for every period between; if it is ahead, it also closes those periods and moves the
 * present of {@code retention}.
 */
public final class OutlyingDates {
  /** At either end, so many periods that have records can be outlying. */
  private static final int MOST_PERIODS = 24;

  private static final int SHOWN = 3;
  private static final int MOST_RESULTS = 15_000;

  /** A gap is more than this many times the usual step between periods that have records. */
  private static final int GAP_IN_STEPS = 6;

  private static final long NEARLY_A_YEAR = Duration.ofDays(300).toMillis();

  private final TableCatalog catalog;
  private final Study study;
  private final Series series;
  private final List<String> sentences = new ArrayList<>();
  private long outlyingRecords;

  private OutlyingDates(TableCatalog catalog, Series series) {
    this.series = series;
    this.catalog = catalog;
    study = catalog.study();
  }

  /** The warning about a series' outlying records that set an end of the published range. */
  public static Optional<Warning> warning(TableCatalog catalog, Series series) {
    OutlyingDates dates = new OutlyingDates(catalog, series);
    Study study = catalog.study();
    NavigableMap<Integer, Long> records = new TreeMap<>();
    for (Series any : study.series().values()) {
      catalog
          .datedPeriods(any)
          .forEach(
              period ->
                  records.merge(dates.start(any, period), catalog.records(any, period), Long::sum));
    }
    Integer retention = study.retention();
    // Earlier tables may have been deleted, and the warning must not depend on whether they were.
    while (retention != null && records.size() > retention + Shortfall.NEIGHBOURS + 2) {
      records.pollFirstEntry();
    }
    if (study.from() == null && study.retention() == null) {
      dates.outlying(records, false).stream()
          .limit(SHOWN)
          .forEach(period -> dates.describe(period, "before", "from"));
    }
    if (study.to() == null || study.retention() != null) {
      dates.outlying(records.descendingMap(), true).stream()
          .limit(SHOWN)
          .forEach(period -> dates.describe(period, "after", "to"));
    }
    dates.checkLength();
    dates.checkAnyInRange();
    return dates.sentences.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.OUTLYING_DATE,
                dates.outlyingRecords,
                dates.outlyingRecords,
                String.join(" ", dates.sentences)));
  }

  private void checkAnyInRange() {
    PeriodRange recorded = series.frequency().served(study.frequency(), catalog.recorded(series));
    if (study.frequency() != Frequency.ALL
        && study.retention() == null
        && !recorded.isEmpty()
        && catalog.published().isEmpty()) {
      sentences.add(
          "Series '%s' has records from %s to %s, and 'from' and 'to' leave no period with a result; correct them."
              .formatted(
                  series.name(),
                  study.frequency().label(recorded.first()),
                  study.frequency().label(recorded.last())));
    }
  }

  private void checkLength() {
    PeriodRange published = catalog.published();
    int first = series.frequency().serving(study.frequency(), published.first());
    if (sentences.isEmpty()
        && study.from() == null
        && study.retention() == null
        && published.last() - published.first() > MOST_RESULTS
        && catalog.has(series, first)) {
      outlyingRecords = catalog.records(series, first);
      sentences.add(
          "Results are due for %s, since series '%s' has a record in %s; correct its date, or set 'from'."
              .formatted(
                  Words.count(published.last() - published.first() + 1L, "period"),
                  series.name(),
                  series.frequency().label(first)));
    }
  }

  /** The outlying periods at the start of a map, which descends if they are to be {@code ahead}. */
  private List<Integer> outlying(NavigableMap<Integer, Long> records, boolean ahead) {
    List<Integer> periods = List.copyOf(records.keySet());
    long total = records.values().stream().mapToLong(Long::longValue).sum();
    List<Integer> outlying = List.of();
    long held = 0;
    for (int next = 1; next <= MOST_PERIODS && next < periods.size(); next++) {
      held += requireNonNull(records.get(periods.get(next - 1)));
      List<Integer> rest = periods.subList(next, periods.size());
      int gap = Math.abs(rest.get(0) - periods.get(next - 1));
      int span = Math.abs(rest.get(rest.size() - 1) - rest.get(0));
      boolean few = held * 10 <= total || (held <= 3 && 2 * held < total);
      boolean vast = gap > 10 * span + 100 && 2 * held <= total;
      // Early records do harm only by the results that they add, so they must double those.
      if (((few && (ahead || gap > span)) || vast) && isGap(rest, periods.get(next - 1), ahead)) {
        outlying = periods.subList(0, next);
      }
    }
    return outlying;
  }

  private boolean isGap(List<Integer> rest, int period, boolean ahead) {
    int gap = Math.abs(rest.get(0) - period);
    Integer retention = study.retention();
    long millis = Math.abs(study.frequency().start(rest.get(0)) - study.frequency().start(period));
    if (gap == 1 || (millis < NEARLY_A_YEAR && !(ahead && retention != null && gap >= retention))) {
      return false;
    }
    int[] steps =
        IntStream.range(1, rest.size())
            .map(i -> Math.abs(rest.get(i) - rest.get(i - 1)))
            .sorted()
            .toArray();
    // Successive periods of the coarsest series are no gap.
    long coarsest =
        study.series().values().stream()
            .filter(Series::dated)
            .mapToLong(
                any ->
                    any.frequency().served(study.frequency(), PeriodRange.of(1)).periods().count())
            .max()
            .orElse(1);
    return gap > GAP_IN_STEPS * (steps.length == 0 ? 1 : steps[(steps.length - 1) / 2])
        && (coarsest == 1 || gap > coarsest + 1);
  }

  private void describe(int start, String side, String key) {
    String effect =
        study.retention() == null
            ? "so results are due for every period between; correct the date, or set '" + key + "'"
            : "and 'retention' counts back from there; correct the date, and the earlier results"
                + " return";
    int period = series.frequency().serving(study.frequency(), start);
    if (catalog.has(series, period) && start(series, period) == start) {
      outlyingRecords += catalog.records(series, period);
      sentences.add(
          "Series '%s' has %s in %s, long %s the study's other records, %s."
              .formatted(
                  series.name(),
                  Words.count(catalog.records(series, period), "record"),
                  series.frequency().label(period),
                  side,
                  effect));
    }
  }

  private int start(Series any, int period) {
    return any.frequency().served(study.frequency(), PeriodRange.of(period)).first();
  }
}
