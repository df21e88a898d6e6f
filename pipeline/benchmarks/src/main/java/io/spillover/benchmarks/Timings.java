package io.spillover.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The milliseconds that each fit of a series took. */
final class Timings {
  private final List<Double> millis = new ArrayList<>();

  void add(double time) {
    millis.add(time);
    millis.sort(null);
  }

  int count() {
    return millis.size();
  }

  double median() {
    return (millis.get((count() - 1) / 2) + millis.get(count() / 2)) / 2;
  }

  /** The median, and in brackets the least and the greatest. */
  String describe() {
    return "%s ms (%s to %s)"
        .formatted(rounded(median()), rounded(millis.get(0)), rounded(millis.get(count() - 1)));
  }

  static String rounded(double value) {
    return String.format(Locale.ROOT, value < 1 ? "%.2f" : value < 10 ? "%.1f" : "%,.0f", value);
  }
}
