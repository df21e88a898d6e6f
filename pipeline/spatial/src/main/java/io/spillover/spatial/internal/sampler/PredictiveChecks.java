package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Moran;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.ResidualDependence;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.moran.MoranStatistics;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Posterior predictive checks in one period. At each draw the model simulates a replicate of the
 * response, and its test statistics are compared with those of the observed one.
 */
final class PredictiveChecks {
  private final ResponseLink link;
  private final Map<String, Weights> operators;

  /** Takes the operators for Moran's I by the suffixes of their statistics. */
  PredictiveChecks(ResponseLink link, Map<String, Weights> operators) {
    this.link = link;
    this.operators = operators;
  }

  private List<String> summaries() {
    return link == ResponseLink.PROBIT
        ? List.of("events")
        : List.of("uncensored", "mean", "std_dev", "max");
  }

  /** The summaries, of max(v, cutoff) in a Tobit, and then Moran's I for each operator. */
  double[] measures(double[] response, double[] residuals, ObservationRule rule) {
    DoubleStream.Builder measures = DoubleStream.builder();
    measures.add((double) Arrays.stream(response).filter(y -> !rule.censored(y)).count());
    if (link != ResponseLink.PROBIT) {
      double[] latent = Arrays.stream(response).map(rule::latent).toArray();
      measures.add(SampleStatistics.mean(latent));
      measures.add(SampleStatistics.stdDev(latent));
      measures.add(Arrays.stream(latent).max().orElseThrow());
    }
    int n = residuals.length;
    double[] centred = SampleStatistics.centred(residuals);
    double variance = Vectors.dot(centred, centred) / n;
    for (Weights weights : operators.values()) {
      measures.add(Vectors.dot(centred, weights.times(centred)) / variance);
    }
    return measures.build().toArray();
  }

  /** Reports the measures of the observed and the replicated response, given at each draw. */
  void report(FitBuilder fit, List<double[]> observed, List<double[]> replicated) {
    int position = 0;
    for (String summary : summaries()) {
      Moran.Score score = score(observed, replicated, position++, 1);
      fit.statistic("check_observed:" + summary, score.statistic());
      fit.statistic("check_expected:" + summary, score.expected());
      fit.statistic("check_p_value:" + summary, score.pValue());
    }
    for (Map.Entry<String, Weights> operator : operators.entrySet()) {
      double total = Arrays.stream(WeightMatrices.matrix(operator.getValue()).value()).sum();
      ResidualDependence.add(
          fit, operator.getKey(), score(observed, replicated, position++, total));
    }
  }

  /** The p-value is twice the smaller tail; a tie counts in both, and the data as one more draw. */
  private static Moran.Score score(
      List<double[]> observed, List<double[]> replicated, int position, double divisor) {
    double[] seen = observed.stream().mapToDouble(at -> at[position] / divisor).toArray();
    double[] made = replicated.stream().mapToDouble(at -> at[position] / divisor).toArray();
    long above = IntStream.range(0, seen.length).filter(d -> made[d] >= seen[d]).count();
    long below = IntStream.range(0, seen.length).filter(d -> made[d] <= seen[d]).count();
    if (above + below < seen.length) {
      return MoranStatistics.UNDEFINED;
    }
    return new Moran.Score(
        SampleStatistics.mean(seen),
        SampleStatistics.mean(made),
        SampleStatistics.stdDev(made),
        Math.min(1, 2.0 * (Math.min(above, below) + 1) / (seen.length + 1)));
  }
}
