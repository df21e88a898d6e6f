package io.spillover.spatial.internal.latent;

import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import java.util.Arrays;
import java.util.List;

/** Measures of fit that the Tobit and origin-destination models share. */
public final class PseudoRSquared {
  private PseudoRSquared() {}

  /**
   * 1 − Σ(y − ŷ)²/Σ(y − m)². For a censored response, which is skewed, m is the median of y and ŷ
   * must be the model's median; otherwise both are means.
   */
  public static double efron(double[] response, double[] expected, ResponseLink link) {
    double centre =
        link == ResponseLink.LINEAR || link == ResponseLink.PROBIT
            ? SampleStatistics.mean(response)
            : SampleStatistics.median(response);
    double unexplained = Vectors.norm(Vectors.plus(response, -1, expected));
    double total = Vectors.norm(Arrays.stream(response).map(y -> y - centre).toArray());
    return 1 - Math.pow(unexplained / total, 2);
  }

  /** McFadden's 1 − ℓ/ℓ₀ on the latent scale, against an intercept alone; NaN if undefined. */
  public static double mcFadden(double logLikelihood, double[] response, ObservationRule rule) {
    long uncensored = Arrays.stream(response).filter(y -> !rule.censored(y)).count();
    if (Arrays.stream(response).map(rule::latent).distinct().limit(2).count() < 2) {
      return Double.NaN;
    }
    double share = (double) uncensored / response.length;
    QrDecomposition intercept = QrDecomposition.of(List.of(Vectors.filled(response.length, 1)));
    double baseline =
        rule.link() == ResponseLink.PROBIT
            ? uncensored * Math.log(share) + (response.length - uncensored) * Math.log1p(-share)
            : TobitSolution.of(intercept, response, rule).latentLogLikelihood();
    return baseline < 0 ? 1 - logLikelihood / baseline : Double.NaN;
  }
}
