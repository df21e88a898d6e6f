package io.spillover.spatial;

import java.util.Arrays;

/**
 * Turns the summary of a row into its forecast. With e(D) the exponential of dial D, aₖ the row's
 * averages, ā the last of them (the plain mean), b its neighbours' average and n its observed
 * periods:
 *
 * <pre>
 * usual mean  μ = e(GAIN)·Σ e(WEIGHT_k)·aₖ/Σ e(WEIGHT_k) + e(ONSET)/n + e(SPILLOVER)·b
 * shock mean  ν = e(SHOCK_GAIN)·μ + e(RELAPSE)·ā
 * 1/size of the usual law = e(DISPERSION) + 1/(n·μ)
 * 1/size of the shock law = e(DISPERSION)·(1 + e(SHOCK_DISPERSION)) + 1/(n·ν)
 * odds of the shock law   = e(SHOCK_ODDS)
 * </pre>
 *
 * <p>The terms in 1/n are the uncertainty of a Poisson rate learnt from n periods. An instance
 * holds scratch space, so it serves one thread.
 */
final class CountModel {
  private static final int DIALS = Dial.values().length;
  private static final int[] DIAL_OF =
      ForecastPrior.LINKS.stream().mapToInt(link -> link.dial().index()).toArray();
  private static final int[] TRAIT_OF =
      ForecastPrior.LINKS.stream().mapToInt(link -> link.trait().index()).toArray();

  /** Keeps every mean and size finite and positive, and the shock's share below 1. */
  private static final double DIAL_LIMIT = 35;

  private final double[] coefficients;
  private final double[] dials = new double[DIALS];
  private final double[] factors = new double[DIALS];
  private final double[] slopes = new double[DIALS];
  private double totalWeight;
  private double blend;

  CountModel(double[] coefficients) {
    this.coefficients = coefficients;
  }

  CountMixture predict(RowSummary row) {
    Arrays.fill(dials, 0);
    for (int j = 0; j < coefficients.length; j++) {
      dials[DIAL_OF[j]] += coefficients[j] * row.traits()[TRAIT_OF[j]];
    }
    for (int d = 0; d < DIALS; d++) {
      factors[d] = Math.exp(Math.max(-DIAL_LIMIT, Math.min(DIAL_LIMIT, dials[d])));
    }
    totalWeight = 0;
    blend = 0;
    for (int k = 0; k < RowMemory.AVERAGES; k++) {
      totalWeight += factors[k];
      blend += factors[k] * row.averages()[k];
    }
    blend /= totalWeight;
    double usual =
        factor(Dial.GAIN) * blend
            + factor(Dial.ONSET) / row.observed()
            + factor(Dial.SPILLOVER) * row.neighbours();
    double shock = factor(Dial.SHOCK_GAIN) * usual + factor(Dial.RELAPSE) * row.plainMean();
    double dispersion = factor(Dial.DISPERSION);
    return new CountMixture(
        law(usual, dispersion, row),
        law(shock, dispersion * (1 + factor(Dial.SHOCK_DISPERSION)), row),
        factor(Dial.SHOCK_ODDS) / (1 + factor(Dial.SHOCK_ODDS)));
  }

  private static CountLaw law(double mean, double dispersion, RowSummary row) {
    return new CountLaw(mean, 1 / (dispersion + 1 / (row.observed() * mean)));
  }

  /** Returns ln P(count), and overwrites {@code score} with its derivatives by the coefficients. */
  double logProbability(RowSummary row, double count, double[] score) {
    CountMixture mixture = predict(row);
    CountLaw usual = mixture.usual();
    CountLaw shock = mixture.shock();
    double logUsual = usual.logProbability(count);
    double logShock = shock.logProbability(count);
    double larger = Math.max(logUsual, logShock);
    double usualPart = (1 - mixture.shockShare()) * Math.exp(logUsual - larger);
    double shockPart = mixture.shockShare() * Math.exp(logShock - larger);
    double probability = usualPart + shockPart;
    usualPart /= probability;
    shockPart /= probability;

    // The chain rule, backwards: through each law's 1/size, then its mean, then the dials.
    double byUsualSpread = -usualPart * usual.sizeScore(count) * usual.size();
    double byShockSpread = -shockPart * shock.sizeScore(count) * shock.size();
    double byShockMean = byMean(shock, count, shockPart, byShockSpread, row);
    double byUsualMean =
        byMean(usual, count, usualPart, byUsualSpread, row) + byShockMean * factor(Dial.SHOCK_GAIN);
    double byWeight = byUsualMean * factor(Dial.GAIN) / totalWeight;
    for (int k = 0; k < RowMemory.AVERAGES; k++) {
      slopes[k] = byWeight * factors[k] * (row.averages()[k] - blend);
    }
    setSlope(Dial.GAIN, byUsualMean * blend);
    setSlope(Dial.ONSET, byUsualMean / row.observed());
    setSlope(Dial.SPILLOVER, byUsualMean * row.neighbours());
    setSlope(Dial.SHOCK_GAIN, byShockMean * usual.mean());
    setSlope(Dial.RELAPSE, byShockMean * row.plainMean());
    setSlope(Dial.DISPERSION, byUsualSpread + byShockSpread * (1 + factor(Dial.SHOCK_DISPERSION)));
    setSlope(Dial.SHOCK_DISPERSION, byShockSpread * factor(Dial.DISPERSION));
    slopes[Dial.SHOCK_ODDS.index()] = shockPart - mixture.shockShare();
    for (int d = 0; d < DIALS; d++) {
      slopes[d] = Math.abs(dials[d]) > DIAL_LIMIT ? 0 : slopes[d];
    }
    for (int j = 0; j < score.length; j++) {
      score[j] = slopes[DIAL_OF[j]] * row.traits()[TRAIT_OF[j]];
    }
    return larger + Math.log(probability);
  }

  private static double byMean(
      CountLaw law, double count, double part, double bySpread, RowSummary row) {
    return (part * law.meanScore(count) - bySpread / (row.observed() * law.mean())) / law.mean();
  }

  private double factor(Dial dial) {
    return factors[dial.index()];
  }

  private void setSlope(Dial dial, double byFactor) {
    slopes[dial.index()] = byFactor * factor(dial);
  }
}
