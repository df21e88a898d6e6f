package io.spillover.spatial.internal.forecast;

import java.util.Arrays;

/**
 * Turns a row's features into its predictive distribution. With e(P) the exponential of the {@link
 * Parameter} P, aₖ the row's averages, ā the last of them (the plain mean), b its neighbours'
 * average and n its observed periods:
 *
 * <pre>
 * usual mean  μ = e(MEAN_MULTIPLIER)·Σ e(WEIGHT_k)·aₖ/Σ e(WEIGHT_k) + e(ONSET_RATE)/n + e(SPILLOVER)·b
 * shock mean  ν = e(SHOCK_MULTIPLIER)·μ + e(RECURRENCE)·ā
 * 1/size of the usual component = e(DISPERSION) + 1/(n·μ)
 * 1/size of the shock component = e(DISPERSION)·(1 + e(SHOCK_DISPERSION)) + 1/(n·ν)
 * odds of the shock component   = e(SHOCK_ODDS)
 * </pre>
 *
 * <p>The terms in 1/n are the uncertainty of a Poisson rate learnt from n periods. An instance
 * holds scratch space, so it serves one thread.
 */
public final class ForecastModel {
  private static final int PARAMETERS = Parameter.values().length;
  private static final int[] PARAMETER_OF =
      ForecastPrior.COEFFICIENTS.stream()
          .mapToInt(coefficient -> coefficient.parameter().index())
          .toArray();
  private static final int[] FEATURE_OF =
      ForecastPrior.COEFFICIENTS.stream()
          .mapToInt(coefficient -> coefficient.feature().index())
          .toArray();

  /** Keeps every mean and size finite and positive, and the shock's share below 1. */
  private static final double PARAMETER_LIMIT = 35;

  private final double[] coefficients;
  private final double[] parameters = new double[PARAMETERS];
  private final double[] factors = new double[PARAMETERS];
  private final double[] slopes = new double[PARAMETERS];
  private double totalWeight;
  private double weightedAverage;

  public ForecastModel(double[] coefficients) {
    this.coefficients = coefficients;
  }

  public NegativeBinomialMixture predict(RowFeatures row) {
    Arrays.fill(parameters, 0);
    for (int j = 0; j < coefficients.length; j++) {
      parameters[PARAMETER_OF[j]] += coefficients[j] * row.features()[FEATURE_OF[j]];
    }
    for (int d = 0; d < PARAMETERS; d++) {
      factors[d] = Math.exp(Math.max(-PARAMETER_LIMIT, Math.min(PARAMETER_LIMIT, parameters[d])));
    }
    totalWeight = 0;
    weightedAverage = 0;
    for (int k = 0; k < FeatureExtractor.AVERAGES; k++) {
      totalWeight += factors[k];
      weightedAverage += factors[k] * row.averages()[k];
    }
    weightedAverage /= totalWeight;
    double usual =
        factor(Parameter.MEAN_MULTIPLIER) * weightedAverage
            + factor(Parameter.ONSET_RATE) / row.observed()
            + factor(Parameter.SPILLOVER) * row.neighbours();
    double shock =
        factor(Parameter.SHOCK_MULTIPLIER) * usual + factor(Parameter.RECURRENCE) * row.plainMean();
    double dispersion = factor(Parameter.DISPERSION);
    return new NegativeBinomialMixture(
        distribution(usual, dispersion, row),
        distribution(shock, dispersion * (1 + factor(Parameter.SHOCK_DISPERSION)), row),
        factor(Parameter.SHOCK_ODDS) / (1 + factor(Parameter.SHOCK_ODDS)));
  }

  private static NegativeBinomialDistribution distribution(
      double mean, double dispersion, RowFeatures row) {
    return new NegativeBinomialDistribution(mean, 1 / (dispersion + 1 / (row.observed() * mean)));
  }

  /** Returns ln P(count), and overwrites {@code score} with its derivatives by the coefficients. */
  double logProbability(RowFeatures row, double count, double[] score) {
    NegativeBinomialMixture mixture = predict(row);
    NegativeBinomialDistribution usual = mixture.usual();
    NegativeBinomialDistribution shock = mixture.shock();
    double logUsual = usual.logProbability(count);
    double logShock = shock.logProbability(count);
    double larger = Math.max(logUsual, logShock);
    double usualPart = (1 - mixture.shockShare()) * Math.exp(logUsual - larger);
    double shockPart = mixture.shockShare() * Math.exp(logShock - larger);
    double probability = usualPart + shockPart;
    usualPart /= probability;
    shockPart /= probability;

    // The chain rule, backwards: through each component's 1/size, its mean, and the parameters.
    double byUsualInverseSize = -usualPart * usual.sizeScore(count) * usual.size();
    double byShockInverseSize = -shockPart * shock.sizeScore(count) * shock.size();
    double byShockMean = byMean(shock, count, shockPart, byShockInverseSize, row);
    double byUsualMean =
        byMean(usual, count, usualPart, byUsualInverseSize, row)
            + byShockMean * factor(Parameter.SHOCK_MULTIPLIER);
    double byWeight = byUsualMean * factor(Parameter.MEAN_MULTIPLIER) / totalWeight;
    for (int k = 0; k < FeatureExtractor.AVERAGES; k++) {
      slopes[k] = byWeight * factors[k] * (row.averages()[k] - weightedAverage);
    }
    setSlope(Parameter.MEAN_MULTIPLIER, byUsualMean * weightedAverage);
    setSlope(Parameter.ONSET_RATE, byUsualMean / row.observed());
    setSlope(Parameter.SPILLOVER, byUsualMean * row.neighbours());
    setSlope(Parameter.SHOCK_MULTIPLIER, byShockMean * usual.mean());
    setSlope(Parameter.RECURRENCE, byShockMean * row.plainMean());
    setSlope(
        Parameter.DISPERSION,
        byUsualInverseSize + byShockInverseSize * (1 + factor(Parameter.SHOCK_DISPERSION)));
    setSlope(Parameter.SHOCK_DISPERSION, byShockInverseSize * factor(Parameter.DISPERSION));
    slopes[Parameter.SHOCK_ODDS.index()] = shockPart - mixture.shockShare();
    for (int d = 0; d < PARAMETERS; d++) {
      slopes[d] = Math.abs(parameters[d]) > PARAMETER_LIMIT ? 0 : slopes[d];
    }
    for (int j = 0; j < score.length; j++) {
      score[j] = slopes[PARAMETER_OF[j]] * row.features()[FEATURE_OF[j]];
    }
    return larger + Math.log(probability);
  }

  private static double byMean(
      NegativeBinomialDistribution distribution,
      double count,
      double part,
      double byInverseSize,
      RowFeatures row) {
    return (part * distribution.meanScore(count)
            - byInverseSize / (row.observed() * distribution.mean()))
        / distribution.mean();
  }

  private double factor(Parameter parameter) {
    return factors[parameter.index()];
  }

  private void setSlope(Parameter parameter, double byFactor) {
    slopes[parameter.index()] = byFactor * factor(parameter);
  }
}
