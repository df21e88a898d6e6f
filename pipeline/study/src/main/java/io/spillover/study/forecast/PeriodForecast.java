package io.spillover.study.forecast;

import io.spillover.spatial.Contributions;
import io.spillover.spatial.Predictive;
import io.spillover.spatial.Rows;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A forecast for one period from one origin.
 *
 * @param rows the units or dyads at the origin
 * @param distributions each row's predictive distribution, if it has one; for a risk, none at all
 * @param means the expected count or the probability; NaN for a row without a forecast
 * @param contributions the parts of each row's mean; for a risk, none at all
 */
public record PeriodForecast(
    Rows rows,
    List<@Nullable Predictive> distributions,
    double[] means,
    List<@Nullable Contributions> contributions,
    String message) {
  /** The least whole number that the row's outcome stays within with this probability. */
  public double quantile(int row, double probability) {
    Predictive distribution = distributions.isEmpty() ? null : distributions.get(row);
    return distribution != null
        ? distribution.quantile(probability)
        : probability <= 1 - means[row] ? 0 : 1;
  }

  /** The probability of a count or more. A risk is that of 1 or more. */
  public double atLeast(int row, double count) {
    Predictive distribution = distributions.isEmpty() ? null : distributions.get(row);
    return distribution != null ? distribution.atLeast(count) : count <= 1 ? means[row] : 0;
  }

  /** The rows that have a forecast. */
  public int[] forecastRows() {
    return IntStream.range(0, means.length).filter(row -> !Double.isNaN(means[row])).toArray();
  }
}
