package io.spillover.spatial;

import java.util.Collections;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * A sampler's independent priors. The defaults are those of Luo (2012), on the scale of the data.
 *
 * @param coefficientVariance of the normal prior about 0 of each β; if empty, 10⁴ for a probit and
 *     10⁶ for a Tobit, with each term and the latent response taken in units of their own spread
 * @param terms priors that replace that one, by the name of a term
 * @param sigma2Shape with {@code sigma2Scale}, the inverse gamma prior of σ²; both 0 give 1/σ²
 * @param rhoBound each ρ is uniform within ± this, as far as the model is stable
 */
public record Priors(
    OptionalDouble coefficientVariance,
    Map<String, Gaussian> terms,
    double sigma2Shape,
    double sigma2Scale,
    double rhoBound) {
  /** Vague priors, with each ρ uniform between −1 and 1. */
  public static final Priors DEFAULT = new Priors(OptionalDouble.empty(), Map.of(), 0, 0, 1);

  /** The prior of one coefficient. */
  public record Gaussian(double mean, double variance) {
    public Gaussian {
      require(Double.isFinite(mean), "mean", mean, "a finite one");
      require(variance > 0 && Double.isFinite(variance), "variance", variance, "one above 0");
    }
  }

  public Priors {
    terms = Collections.unmodifiableMap(new TreeMap<>(terms));
    double variance = coefficientVariance.orElse(1);
    require(variance > 0 && Double.isFinite(variance), "variance", variance, "one above 0");
    require(sigma2Shape >= 0 && Double.isFinite(sigma2Shape), "shape", sigma2Shape, "0 or more");
    require(sigma2Scale >= 0 && Double.isFinite(sigma2Scale), "scale", sigma2Scale, "0 or more");
    require(rhoBound > 0 && rhoBound <= 1, "bound of rho", rhoBound, "one above 0, up to 1");
  }

  private static void require(boolean met, String name, double value, String expectation) {
    if (!met) {
      throw new IllegalArgumentException(
          "the prior's " + name + " is " + value + "; give " + expectation);
    }
  }

  /**
   * Sets the prior variance of every β that has no prior of its own.
   *
   * @throws IllegalArgumentException unless it is finite and above 0
   */
  public Priors withCoefficientVariance(double variance) {
    return new Priors(OptionalDouble.of(variance), terms, sigma2Shape, sigma2Scale, rhoBound);
  }

  /**
   * Gives one term's coefficient a normal prior of its own.
   *
   * @throws IllegalArgumentException unless both numbers are finite and the variance is above 0
   */
  public Priors withTerm(String term, double mean, double variance) {
    Map<String, Gaussian> more = new TreeMap<>(terms);
    more.put(term, new Gaussian(mean, variance));
    return new Priors(coefficientVariance, more, sigma2Shape, sigma2Scale, rhoBound);
  }

  /**
   * Sets the inverse gamma prior of σ².
   *
   * @throws IllegalArgumentException unless both numbers are finite and 0 or more
   */
  public Priors withSigma2(double shape, double scale) {
    return new Priors(coefficientVariance, terms, shape, scale, rhoBound);
  }

  /**
   * Sets the bound of each ρ's uniform prior.
   *
   * @throws IllegalArgumentException unless it is above 0 and at most 1
   */
  public Priors withRhoBound(double bound) {
    return new Priors(coefficientVariance, terms, sigma2Shape, sigma2Scale, bound);
  }
}
