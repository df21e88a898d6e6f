package io.spillover.app.files.checks;

import io.spillover.app.console.Terminal;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.series.FileLayout;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.CellEntry;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Finds a sum whose files start or end in mid-period, so that a part would pass for the whole. If
 * the other periods' rows reach a share r into theirs, n rows all fall within a share f of a whole
 * period with probability (f / r)^n.
 */
public final class PartialPeriodCheck {
  private static final double MAX_PROBABILITY = 1e-6;

  /** A period may end in a weekend or a holiday. */
  private static final double MAX_SHARE = 0.85;

  private final Study study;
  private final Series series;
  private final Frequency frequency;
  private final boolean applies;
  private final NavigableMap<Integer, Days> periods = new TreeMap<>();

  /** The first and the last day on which a period has a record. */
  private final class Days {
    private final int period;
    private int first = Integer.MAX_VALUE;
    private int last = Integer.MIN_VALUE;
    private long records;

    Days(int period) {
      this.period = period;
    }

    /** The share of the period from its start to the last record. */
    double upToLast() {
      return (last + 1 - day(frequency.start(period))) / length();
    }

    double fromFirst() {
      return (day(frequency.end(period)) - first) / length();
    }

    private double length() {
      return day(frequency.end(period)) - day(frequency.start(period));
    }
  }

  public PartialPeriodCheck(Study study, Series series) {
    this.study = study;
    this.series = series;
    frequency = series.frequency();
    FileLayout layout = series.columns().layout();
    applies = series.kind() == Series.Kind.SUM && series.dated() && layout.spells() == null;
  }

  /** Takes each current record. */
  public void add(CellEntry entry) {
    if (applies) {
      Days days = periods.computeIfAbsent(entry.period(), Days::new);
      days.first = Math.min(days.first, day(entry.time()));
      days.last = Math.max(days.last, day(entry.time()));
      days.records++;
    }
  }

  /** {@code latestTime} is that of any row, also one that {@code where} leaves out. */
  public void warn(long latestTime, long now, Terminal terminal) {
    if (periods.size() < 3) {
      return;
    }
    Days first = periods.firstEntry().getValue();
    if (isCut(first, Days::fromFirst)) {
      warn(first, "start", first.first, first.fromFirst(), "from", terminal);
    }
    Days last = periods.lastEntry().getValue();
    last.last = Math.max(last.last, day(latestTime));
    if (frequency.end(last.period) <= now && isCut(last, Days::upToLast)) {
      warn(last, "end", last.last, last.upToLast(), "to", terminal);
    }
  }

  private boolean isCut(Days edge, ToDoubleFunction<Days> reach) {
    double[] others =
        periods.values().stream()
            .filter(days -> days.period != edge.period)
            .mapToDouble(reach)
            .sorted()
            .toArray();
    // Rows come in clusters, so the period is held to what nine tenths of the others reach.
    double share = reach.applyAsDouble(edge) / others[others.length / 10];
    return isPublished(edge.period)
        && share < MAX_SHARE
        && Math.pow(share, (double) edge.records) < MAX_PROBABILITY;
  }

  private boolean isPublished(int period) {
    PeriodRange served = frequency.served(study.frequency(), PeriodRange.of(period));
    Integer from = study.from();
    Integer to = study.to();
    return !series.isGap(period)
        && (from == null || served.last() >= from)
        && (to == null || served.first() <= to);
  }

  private void warn(Days edge, String side, int day, double share, String key, Terminal terminal) {
    terminal.warn(
        ("series '%s' has rows that %s on %s, so its %s of %s cover only %s of that %s but count as"
                + " all of it; leave it out with '%s', or list it under 'gaps'")
            .formatted(
                series.name(),
                side,
                Frequency.DAY.label(day),
                Words.count(edge.records, "row"),
                frequency.label(edge.period),
                Words.share(share, 1),
                Words.of(frequency),
                key));
  }

  private static int day(long time) {
    return Frequency.DAY.periodOf(time);
  }
}
