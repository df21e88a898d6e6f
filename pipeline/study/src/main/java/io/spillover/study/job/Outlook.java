package io.spillover.study.job;

import io.spillover.spatial.Predictive;
import io.spillover.spatial.Rows;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A forecast for one period from one origin.
 *
 * @param rows the units or dyads at the origin
 * @param laws each row's predictive distribution, if it has one; for a risk, none at all
 * @param means the expected count or the probability; NaN for a row without a forecast
 */
record Outlook(Rows rows, List<@Nullable Predictive> laws, double[] means, String message) {
  /** The least whole number that the row's outcome stays within with this probability. */
  double quantile(int row, double probability) {
    Predictive law = laws.isEmpty() ? null : laws.get(row);
    return law != null ? law.quantile(probability) : probability <= 1 - means[row] ? 0 : 1;
  }

  /** The rows that have a forecast. */
  int[] forecastRows() {
    return IntStream.range(0, means.length).filter(row -> !Double.isNaN(means[row])).toArray();
  }
}
