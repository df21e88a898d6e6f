package io.spillover.spatial;

import java.util.Arrays;
import java.util.List;

/** Measures of fit that the Tobit and origin-destination models share. */
final class FitMeasures {
  private FitMeasures() {}

  /**
   * 1 − Σ(y − ŷ)²/Σ(y − m)². For a censored response, which is skewed, m is the median of y and ŷ
   * must be the model's median; otherwise both are means.
   */
  static double efron(double[] response, double[] expected, Link link) {
    double centre =
        link == Link.LINEAR || link == Link.PROBIT
            ? Summaries.mean(response)
            : Summaries.median(response);
    double unexplained = Vectors.norm(Vectors.plus(response, -1, expected));
    double spread = Vectors.norm(Arrays.stream(response).map(y -> y - centre).toArray());
    return 1 - Math.pow(unexplained / spread, 2);
  }

  /** McFadden's 1 − ℓ/ℓ₀ on the latent scale, against an intercept alone; NaN if undefined. */
  static double mcFadden(double logLikelihood, double[] response, Observation rule) {
    long seen = Arrays.stream(response).filter(y -> !rule.censored(y)).count();
    if (Arrays.stream(response).map(rule::latent).distinct().limit(2).count() < 2) {
      return Double.NaN;
    }
    double share = (double) seen / response.length;
    Basis intercept = Basis.of(List.of(Vectors.filled(response.length, 1)));
    double baseline =
        rule.link() == Link.PROBIT
            ? seen * Math.log(share) + (response.length - seen) * Math.log1p(-share)
            : TobitSolution.of(intercept, response, rule).latentLogLikelihood();
    return baseline < 0 ? 1 - logLikelihood / baseline : Double.NaN;
  }
}
