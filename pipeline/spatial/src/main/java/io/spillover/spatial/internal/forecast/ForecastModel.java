package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.Contributions;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Turns a row's features into its predictive distribution. With e(P) the exponential of the {@link
 * Parameter} P, aₖ the row's predictors, ā its plain mean, b and b₀ its neighbours' average and
 * last count, and n its observed periods:
 *
 * <pre>
 * usual mean     μ = e(SCALE)·(e(MEAN_MULTIPLIER)·Σ e(WEIGHT_k)·aₖ/Σ e(WEIGHT_k)
 *                              + e(ONSET_RATE)/n + e(SPILLOVER)·b + e(LAST_SPILLOVER)·b₀)
 * shock mean     ν = e(SHOCK_MULTIPLIER)·μ + e(RECURRENCE)·ā
 * extreme scale  σ = e(EXTREME_MULTIPLIER)·μ + e(EXTREME_RECURRENCE)·ā + e(EXTREME_ONSET)
 * 1/size of the usual component = e(DISPERSION) + 1/(n·μ)
 * 1/size of the shock component = e(DISPERSION)·(1 + e(SHOCK_DISPERSION)) + 1/(n·ν)
 * exponent of the extremes      = 1.2 + 2·logistic(EXTREME_EXPONENT)
 * odds of a shock, of an extreme = e(SHOCK_ODDS), e(EXTREME_ODDS)
 * </pre>
 *
 * <p>The terms in 1/n are the uncertainty of a Poisson rate learnt from n periods. An instance
 * holds scratch space, so it serves one thread.
 */
public final class ForecastModel {
  private static final int PARAMETERS = Parameter.values().length;

  /** Keeps every mean and size finite and positive, and the shares below 1. */
  private static final double PARAMETER_LIMIT = 35;

  /** As the exponent nears 1, the mean grows without bound and says nothing of the forecast. */
  private static final double LEAST_EXPONENT = 1.2;

  private static final double EXPONENT_RANGE = 2;

  private final double[] coefficients;
  private final int[] parameterOf;
  private final int[] featureOf;
  private final double[] parameters = new double[PARAMETERS];
  private final double[] factors = new double[PARAMETERS];
  private final double[] slopes = new double[PARAMETERS];
  private double totalWeight;
  private double weightedAverage;
  private double unscaledMean;

  /** The coefficients are those of the prior, and then those of any covariates. */
  public ForecastModel(double[] coefficients) {
    this.coefficients = coefficients;
    parameterOf = IntStream.range(0, coefficients.length).map(ForecastPrior::parameterOf).toArray();
    featureOf = IntStream.range(0, coefficients.length).map(ForecastPrior::featureOf).toArray();
  }

  public CountMixture predict(RowFeatures row) {
    Arrays.fill(parameters, 0);
    for (int j = 0; j < coefficients.length; j++) {
      parameters[parameterOf[j]] += coefficients[j] * row.features()[featureOf[j]];
    }
    for (int d = 0; d < PARAMETERS; d++) {
      factors[d] = Math.exp(Math.max(-PARAMETER_LIMIT, Math.min(PARAMETER_LIMIT, parameters[d])));
    }
    totalWeight = 0;
    weightedAverage = 0;
    for (int k = 0; k < RowFeatures.PREDICTORS; k++) {
      totalWeight += Double.isNaN(row.predictors()[k]) ? 0 : factors[k];
      weightedAverage += weighted(row, k);
    }
    weightedAverage /= totalWeight;
    unscaledMean =
        factor(Parameter.MEAN_MULTIPLIER) * weightedAverage
            + factor(Parameter.ONSET_RATE) / row.observed()
            + spillover(row);
    double usual = factor(Parameter.SCALE) * unscaledMean;
    double shock =
        factor(Parameter.SHOCK_MULTIPLIER) * usual + factor(Parameter.RECURRENCE) * row.plainMean();
    double extreme =
        factor(Parameter.EXTREME_MULTIPLIER) * usual
            + factor(Parameter.EXTREME_RECURRENCE) * row.plainMean()
            + factor(Parameter.EXTREME_ONSET);
    double dispersion = factor(Parameter.DISPERSION);
    return new CountMixture(
        distribution(usual, dispersion, row),
        distribution(shock, dispersion * (1 + factor(Parameter.SHOCK_DISPERSION)), row),
        logistic(Parameter.SHOCK_ODDS),
        new LomaxDistribution(
            extreme, LEAST_EXPONENT + EXPONENT_RANGE * logistic(Parameter.EXTREME_EXPONENT)),
        logistic(Parameter.EXTREME_ODDS));
  }

  private double weighted(RowFeatures row, int predictor) {
    double value = row.predictors()[predictor];
    return Double.isNaN(value) ? 0 : factors[predictor] * value;
  }

  private double spillover(RowFeatures row) {
    return factor(Parameter.SPILLOVER) * row.neighbours()
        + factor(Parameter.LAST_SPILLOVER) * row.lastNeighbours();
  }

  private static NegativeBinomialDistribution distribution(
      double mean, double dispersion, RowFeatures row) {
    return new NegativeBinomialDistribution(mean, 1 / (dispersion + 1 / (row.observed() * mean)));
  }

  /** The body's mean is linear in μ and ā. The extremes' mean is split as their scale is. */
  Contributions contributions(RowFeatures row) {
    CountMixture mixture = predict(row);
    double perScale = mixture.extremeShare() * mixture.extreme().mean() / mixture.extreme().scale();
    double perUnscaled =
        factor(Parameter.SCALE)
            * (mixture.ofBody(1, factor(Parameter.SHOCK_MULTIPLIER))
                + perScale * factor(Parameter.EXTREME_MULTIPLIER));
    double perWeighted = perUnscaled * factor(Parameter.MEAN_MULTIPLIER) / totalWeight;
    double own =
        row.plainMean()
            * (mixture.ofBody(0, factor(Parameter.RECURRENCE))
                + perScale * factor(Parameter.EXTREME_RECURRENCE));
    for (int k = 0; k < RowFeatures.AVERAGES; k++) {
      own += perWeighted * weighted(row, k);
    }
    return new Contributions(
        own,
        perWeighted * weighted(row, RowFeatures.SHARE_OF_NEIGHBOURS) + perUnscaled * spillover(row),
        perWeighted * weighted(row, RowFeatures.SHARE_OF_OTHERS)
            + perUnscaled * factor(Parameter.ONSET_RATE) / row.observed()
            + perScale * factor(Parameter.EXTREME_ONSET));
  }

  /** Returns ln P(count), and overwrites {@code score} with its derivatives by the coefficients. */
  double logProbability(RowFeatures row, double count, double[] score) {
    CountMixture mixture = predict(row);
    double logUsual = mixture.usual().logProbability(count);
    double logShock = mixture.shock().logProbability(count);
    double logExtreme = mixture.extreme().logProbability(count);
    double largest = Math.max(Math.max(logUsual, logShock), logExtreme);
    double bodyShare = 1 - mixture.extremeShare();
    double usualPart = bodyShare * (1 - mixture.shockShare()) * Math.exp(logUsual - largest);
    double shockPart = bodyShare * mixture.shockShare() * Math.exp(logShock - largest);
    double extremePart = mixture.extremeShare() * Math.exp(logExtreme - largest);
    double probability = usualPart + shockPart + extremePart;
    differentiate(
        mixture,
        row,
        count,
        usualPart / probability,
        shockPart / probability,
        extremePart / probability);
    for (int d = 0; d < PARAMETERS; d++) {
      slopes[d] = Math.abs(parameters[d]) > PARAMETER_LIMIT ? 0 : slopes[d];
    }
    for (int j = 0; j < score.length; j++) {
      score[j] = slopes[parameterOf[j]] * row.features()[featureOf[j]];
    }
    return largest + Math.log(probability);
  }

  /**
   * The chain rule, backwards: through each component's shape, its mean, and the parameters. A part
   * is the probability that the count came from that component.
   */
  private void differentiate(
      CountMixture mixture,
      RowFeatures row,
      double count,
      double usualPart,
      double shockPart,
      double extremePart) {
    NegativeBinomialDistribution usual = mixture.usual();
    NegativeBinomialDistribution shock = mixture.shock();
    double byUsualInverseSize = -usualPart * usual.sizeScore(count) * usual.size();
    double byShockInverseSize = -shockPart * shock.sizeScore(count) * shock.size();
    double byShockMean = byMean(shock, count, shockPart, byShockInverseSize, row);
    double byExtremeScale = extremePart * mixture.extreme().byScale(count);
    differentiateUsualMean(
        row,
        byMean(usual, count, usualPart, byUsualInverseSize, row)
            + byShockMean * factor(Parameter.SHOCK_MULTIPLIER)
            + byExtremeScale * factor(Parameter.EXTREME_MULTIPLIER));
    setSlope(Parameter.SHOCK_MULTIPLIER, byShockMean * usual.mean());
    setSlope(Parameter.RECURRENCE, byShockMean * row.plainMean());
    setSlope(
        Parameter.DISPERSION,
        byUsualInverseSize + byShockInverseSize * (1 + factor(Parameter.SHOCK_DISPERSION)));
    setSlope(Parameter.SHOCK_DISPERSION, byShockInverseSize * factor(Parameter.DISPERSION));
    setSlope(Parameter.EXTREME_MULTIPLIER, byExtremeScale * usual.mean());
    setSlope(Parameter.EXTREME_RECURRENCE, byExtremeScale * row.plainMean());
    setSlope(Parameter.EXTREME_ONSET, byExtremeScale);
    double odds = 1 + factor(Parameter.EXTREME_EXPONENT);
    setSlope(
        Parameter.EXTREME_EXPONENT,
        extremePart * mixture.extreme().byExponent(count) * EXPONENT_RANGE / (odds * odds));
    slopes[Parameter.SHOCK_ODDS.index()] =
        shockPart - (usualPart + shockPart) * mixture.shockShare();
    slopes[Parameter.EXTREME_ODDS.index()] = extremePart - mixture.extremeShare();
  }

  private void differentiateUsualMean(RowFeatures row, double byUsualMean) {
    double byUnscaled = byUsualMean * factor(Parameter.SCALE);
    double byWeight = byUnscaled * factor(Parameter.MEAN_MULTIPLIER) / totalWeight;
    for (int k = 0; k < RowFeatures.PREDICTORS; k++) {
      double value = row.predictors()[k];
      slopes[k] = Double.isNaN(value) ? 0 : byWeight * factors[k] * (value - weightedAverage);
    }
    setSlope(Parameter.SCALE, byUsualMean * unscaledMean);
    setSlope(Parameter.MEAN_MULTIPLIER, byUnscaled * weightedAverage);
    setSlope(Parameter.ONSET_RATE, byUnscaled / row.observed());
    setSlope(Parameter.SPILLOVER, byUnscaled * row.neighbours());
    setSlope(Parameter.LAST_SPILLOVER, byUnscaled * row.lastNeighbours());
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

  private double logistic(Parameter parameter) {
    return factor(parameter) / (1 + factor(parameter));
  }

  private void setSlope(Parameter parameter, double byFactor) {
    slopes[parameter.index()] = byFactor * factor(parameter);
  }
}
