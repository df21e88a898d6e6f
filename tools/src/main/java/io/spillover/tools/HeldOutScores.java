package io.spillover.tools;

import io.spillover.spatial.CountForecast;
import io.spillover.spatial.Predictive;
import io.spillover.study.Words;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;

/** The scores of forecasts whose outcomes played no part in the prior. */
final class HeldOutScores {
  private final DoubleSummaryStatistics crps = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics logScore = new DoubleSummaryStatistics();
  private int pastThousand;
  private int pastMillion;

  void add(CountForecast forecast, double[] outcomes) {
    for (int row = 0; row < outcomes.length; row++) {
      Predictive distribution = forecast.rows().get(row);
      if (distribution != null && !Double.isNaN(outcomes[row])) {
        crps.accept(distribution.crps(outcomes[row]));
        logScore.accept(distribution.logScore(outcomes[row]));
        double tail = distribution.atLeast(outcomes[row]);
        pastThousand += tail < 1e-3 ? 1 : 0;
        pastMillion += tail < 1e-6 ? 1 : 0;
      }
    }
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "held-out CRPS %.4f, log score %.4f; of %s, %d past the 1 in 1,000 tail and %d past 1 in a"
            + " million",
        crps.getAverage(),
        logScore.getAverage(),
        Words.count(crps.getCount(), "outcome"),
        pastThousand,
        pastMillion);
  }
}
