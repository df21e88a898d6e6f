package io.spillover.study;

import java.util.stream.IntStream;

/** The periods from {@code first} to {@code last}, both included; empty if last is the earlier. */
public record Span(int first, int last) {
  /** Later than any period, yet safe to add a window to. */
  public static final int FOREVER = 1 << 29;

  public static final Span EMPTY = new Span(0, -1);
  public static final Span ALWAYS = new Span(-FOREVER, FOREVER);

  public static Span of(int period) {
    return new Span(period, period);
  }

  public boolean isEmpty() {
    return last < first;
  }

  public boolean contains(int period) {
    return first <= period && period <= last;
  }

  public Span intersect(Span other) {
    return new Span(Math.max(first, other.first), Math.min(last, other.last));
  }

  /** The least span that holds both. */
  public Span hull(Span other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new Span(Math.min(first, other.first), Math.max(last, other.last));
  }

  public Span shift(int periods) {
    return new Span(first + periods, last + periods);
  }

  public IntStream periods() {
    return IntStream.rangeClosed(first, last);
  }
}
