package io.spillover.app.files.draft;

import io.spillover.app.files.profile.FlowMap;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import java.util.List;
import java.util.Optional;

/**
 * The forecast and the alert rule of a draft that has places and counts of events.
 *
 * @param periods those from the first record of the counts to the last
 * @param sampled whether those are of a sample, and so say nothing of how long the data are
 */
record EarlyWarning(DraftSeries counts, Frequency frequency, PeriodRange periods, boolean sampled) {
  /** With fewer months than this there is next to nothing to forecast from, so weeks are taken. */
  private static final int LEAST_MONTHS = 4;

  /** The history that a forecast needs, unless its window is shorter. */
  private static final int FULL_HISTORY = 12;

  private static final int LEAST_WINDOW = 2;

  /** As many as {@code demo} plays in under a minute. */
  private static final int PUBLISHED = 24;

  private int length() {
    return periods.last() - periods.first() + 1;
  }

  boolean needsWeeks() {
    return !sampled
        && frequency == Frequency.MONTH
        && length() < LEAST_MONTHS
        && counts.match().reading().daily();
  }

  private boolean isShort() {
    return !sampled && length() <= FULL_HISTORY;
  }

  private int shortWindow() {
    return Math.max(LEAST_WINDOW, length() / 2);
  }

  /** The key {@code from}, if the data are long enough to spare earlier periods as history. */
  Optional<String> from() {
    return sampled || isShort()
        ? Optional.empty()
        : Optional.of(
            frequency.label(
                Math.max(periods.first() + FULL_HISTORY, periods.last() - PUBLISHED + 1)));
  }

  FlowMap forecast(String weights) {
    FlowMap keys =
        new FlowMap()
            .put("of", counts.name())
            .put("weights", weights)
            .putList("thresholds", List.of("1", "5", "25"));
    return isShort() ? keys.put("window", String.valueOf(shortWindow())) : keys;
  }

  FlowMap rule(String forecast) {
    return new FlowMap()
        .put("kind", "surge")
        .put("forecast", forecast)
        .put("probability", "0.01")
        .put("min_count", "5");
  }

  Optional<String> doubt() {
    String period = Words.of(frequency);
    return isShort()
        ? Optional.of(
            "series '%s' spans only %s, so its forecast rests on %d and is rough; add files with earlier events, and remove 'window'"
                .formatted(counts.name(), Words.count(length(), period), shortWindow()))
        : Optional.empty();
  }
}
