package io.spillover.study.forecast;

import io.spillover.spatial.Predictive;
import io.spillover.spatial.RiskScores;
import io.spillover.study.result.ResultTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Means of scoring rules over one period's rows. A score that is not finite is left out. */
final class Scores {
  private final double[] observed;
  private final List<Score> scores = new ArrayList<>();

  private record Score(String method, String metric, double value) {}

  Scores(double[] observed) {
    this.observed = observed;
  }

  void addCounts(String method, List<Predictive> distributions) {
    put(method, "crps", mean(row -> distributions.get(row).crps(observed[row])));
    put(method, "log_score", mean(row -> distributions.get(row).logScore(observed[row])));
    for (int percent : new int[] {50, 90}) {
      double tail = (100 - percent) / 200.0;
      put(
          method,
          "coverage_" + percent,
          mean(
              row ->
                  distributions.get(row).quantile(tail) <= observed[row]
                          && observed[row] <= distributions.get(row).quantile(1 - tail)
                      ? 1
                      : 0));
    }
    put(method, "n", observed.length);
  }

  void addRisk(String method, double[] probabilities) {
    if (observed.length > 0) {
      put(method, "brier", RiskScores.brier(probabilities, observed));
      put(method, "average_precision", RiskScores.averagePrecision(probabilities, observed));
      put(
          method,
          "log_score",
          mean(row -> -Math.log(observed[row] == 1 ? probabilities[row] : 1 - probabilities[row])));
    }
    put(method, "n", observed.length);
  }

  /**
   * Scores the probability of reaching a threshold: over all rows, and over the quiet ones, in
   * which reaching it is an onset.
   *
   * @param highest each row's highest recent count; the row is quiet if that is below the threshold
   */
  void addThreshold(
      String method, List<Predictive> distributions, int threshold, double[] highest) {
    double[] probabilities =
        distributions.stream().mapToDouble(d -> d.atLeast(threshold)).toArray();
    double[] events = DoubleStream.of(observed).map(count -> count >= threshold ? 1 : 0).toArray();
    addEvents(method, "", threshold, probabilities, events);
    int[] quiet =
        IntStream.range(0, events.length).filter(row -> highest[row] < threshold).toArray();
    addEvents(
        method,
        "onset_",
        threshold,
        IntStream.of(quiet).mapToDouble(row -> probabilities[row]).toArray(),
        IntStream.of(quiet).mapToDouble(row -> events[row]).toArray());
    put(method, "onset_n_" + threshold, quiet.length);
  }

  private void addEvents(
      String method, String prefix, int threshold, double[] probabilities, double[] events) {
    put(method, prefix + "brier_" + threshold, RiskScores.brier(probabilities, events));
    put(
        method,
        prefix + "average_precision_" + threshold,
        RiskScores.averagePrecision(probabilities, events));
    put(method, prefix + "events_" + threshold, DoubleStream.of(events).sum());
  }

  ResultTable.Part part(int horizon) {
    return new ResultTable.Part(
        Integer.toString(horizon),
        List.of(
            scores.stream().map(Score::method).toList(),
            scores.stream().map(Score::metric).toList()),
        List.of(scores.stream().mapToDouble(Score::value).toArray()));
  }

  private double mean(IntToDoubleFunction score) {
    return IntStream.range(0, observed.length).mapToDouble(score).average().orElse(Double.NaN);
  }

  private void put(String method, String metric, double value) {
    if (Double.isFinite(value)) {
      scores.add(new Score(method, metric, value + 0.0));
    }
  }
}
