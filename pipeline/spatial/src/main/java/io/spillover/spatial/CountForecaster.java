package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Forecasts every row of a count series from a window of its past. */
public final class CountForecaster {
  private CountForecaster() {}

  /** Forecasts the period that lies {@code horizon} after the last of {@code history}. */
  public static CountForecast forecast(
      double[][] history, double @Nullable [][] neighbours, int horizon) {
    List<@Nullable Predictive> rows = new ArrayList<>();
    for (int row = 0; row < history[0].length; row++) {
      Interrupts.check();
      double level = Double.NaN;
      for (double[] period : history) {
        double count = period[row];
        if (count < 0) {
          throw new IllegalArgumentException("A count cannot be negative, but one is " + count);
        }
        if (!Double.isNaN(count)) {
          level = Double.isNaN(level) ? count : level + (count - level) / (1 + horizon);
        }
      }
      double mean = level + 0.002;
      double size = Math.sqrt(mean);
      rows.add(
          Double.isNaN(level)
              ? null
              : new CountMixture(new CountLaw(mean, size), new CountLaw(mean, size / 8), 0.1));
    }
    return new CountForecast(Collections.unmodifiableList(rows), "");
  }
}
