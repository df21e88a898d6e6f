package io.spillover.study;

import java.util.stream.IntStream;

/** The periods from {@code first} to {@code last}, both included; empty if last is the earlier. */
public record PeriodRange(int first, int last) {
  /** Later than any period, yet safe to add a window to. */
  public static final int FOREVER = 1 << 29;

  public static final PeriodRange EMPTY = new PeriodRange(0, -1);
  public static final PeriodRange ALWAYS = new PeriodRange(-FOREVER, FOREVER);

  public static PeriodRange of(int period) {
    return new PeriodRange(period, period);
  }

  public boolean isEmpty() {
    return last < first;
  }

  public boolean contains(int period) {
    return first <= period && period <= last;
  }

  public PeriodRange intersect(PeriodRange other) {
    return new PeriodRange(Math.max(first, other.first), Math.min(last, other.last));
  }

  /** The least span that holds both. */
  public PeriodRange hull(PeriodRange other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new PeriodRange(Math.min(first, other.first), Math.max(last, other.last));
  }

  public PeriodRange shift(int periods) {
    return new PeriodRange(first + periods, last + periods);
  }

  public IntStream periods() {
    return IntStream.rangeClosed(first, last);
  }
}
