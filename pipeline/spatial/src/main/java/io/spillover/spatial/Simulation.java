package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Draws one period's response from a model with known coefficients. Immutable.
 *
 * <p>With S = (I − λW)⁻¹ and R = (I − ρM)⁻¹, a latent family observes S·(Xβ + σ·R·ε) through its
 * rule, and a count family has the mean exposure·exp(S·Xβ).
 */
public final class Simulation {
  private static final String VARIANCE = "sigma2";
  private static final List<String> FLOW_TERMS =
      FlowOptions.DEFAULT.kinds().stream().map(Dependence::term).toList();
  private static final String DISPERSION = "dispersion";

  /** Counts beyond about 9·10¹⁵ are not whole numbers in a double. */
  private static final double MAX_MEAN = 1e14;

  /** The law of the response, and the parameters that it takes beside the terms' coefficients. */
  public enum Family {
    /**
     * Needs {@code sigma2}; takes {@code spatial_lag} and {@code spatial_error}, or for dyads the
     * three ρ.
     */
    LINEAR,
    /** 1 where a linear response with σ = 1 is positive; takes the same spatial coefficients. */
    PROBIT,
    /** Takes {@code spatial_lag} and an exposure. */
    POISSON,
    /** As Poisson, but needs {@code dispersion}: α in the variance μ + α·μ². */
    NEGATIVE_BINOMIAL;

    private boolean counts() {
      return this == POISSON || this == NEGATIVE_BINOMIAL;
    }

    private List<String> needed() {
      return switch (this) {
        case LINEAR -> List.of(VARIANCE);
        case NEGATIVE_BINOMIAL -> List.of(DISPERSION);
        case PROBIT, POISSON -> List.of();
      };
    }
  }

  private final Family family;
  private final UnaryOperator<double[]> feedback;
  private final UnaryOperator<double[]> errorFeedback;
  private final double sigma;
  private final double dispersion;
  private final double[] index;

  private Simulation(Family family, List<Term> terms, Slice slice, Map<String, Double> truth) {
    this.family = family;
    feedback =
        FLOW_TERMS.stream().anyMatch(truth::containsKey)
            ? flowMultiplier(truth, slice)
            : multiplier(Autoregression.LAG, truth, slice, slice.weights());
    errorFeedback = multiplier(Autoregression.ERROR, truth, slice, slice.errorWeights());
    sigma = Math.sqrt(truth.getOrDefault(VARIANCE, 1.0));
    dispersion = truth.getOrDefault(DISPERSION, 0.0);
    double[] xb = new double[slice.rows().size()];
    for (Term term : terms) {
      Vectors.addScaled(
          xb, truth.getOrDefault(term.name(), 0.0), Products.of(slice, term.factors()));
    }
    index = Vectors.plus(feedback.apply(xb), 1, slice.offset());
    for (int i = 0; i < index.length; i++) {
      if (!Double.isFinite(index[i]) || (family.counts() && index[i] > Math.log(MAX_MEAN))) {
        throw new IllegalArgumentException(
            "the mean overflows for " + slice.rows().label(i) + "; give smaller coefficients");
      }
    }
  }

  /**
   * Prepares the model for any number of draws.
   *
   * @param slice the regressors, and any weights and exposure; its response is not read
   * @param truth the coefficients by term name, and the family's parameters
   * @throws IllegalArgumentException if a value is missing, unknown or out of range, or the slice
   *     does not suit the model
   */
  public static Simulation of(
      Family family, List<Term> terms, Slice slice, Map<String, Double> truth) {
    requireParameters(family, terms, truth);
    if (slice.hasExposure() && !family.counts()) {
      throw new IllegalArgumentException("only counts take an exposure");
    }
    try {
      return new Simulation(family, terms, slice, truth);
    } catch (UnfitException unfit) {
      throw new IllegalArgumentException(unfit.getMessage(), unfit);
    }
  }

  private static void requireParameters(
      Family family, List<Term> terms, Map<String, Double> truth) {
    List<String> known = new ArrayList<>(terms.stream().map(Term::name).toList());
    known.addAll(family.needed());
    List<String> missing = known.stream().filter(name -> !truth.containsKey(name)).toList();
    if (!missing.isEmpty()) {
      throw new IllegalArgumentException("give a true value for " + Wording.list(missing));
    }
    known.add(Autoregression.LAG);
    if (!family.counts()) {
      known.add(Autoregression.ERROR);
      known.addAll(FLOW_TERMS);
    }
    for (String name : truth.keySet().stream().sorted().toList()) {
      double value = truth.getOrDefault(name, Double.NaN);
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            name + " is not in the model, which takes " + Wording.list(known));
      }
      boolean spread = family.needed().contains(name);
      if (!Double.isFinite(value) || (spread && value < 0)) {
        throw new IllegalArgumentException(
            name + " is " + value + "; give a finite number" + (spread ? ", 0 or more" : ""));
      }
    }
  }

  /** For dyads S = (I − ρ_d·W_d − ρ_o·W_o − ρ_w·W_w)⁻¹. */
  private static UnaryOperator<double[]> flowMultiplier(Map<String, Double> truth, Slice slice) {
    if (!slice.rows().dyadic() || truth.getOrDefault(Autoregression.LAG, 0.0) != 0) {
      throw new IllegalArgumentException(
          "rho_d, rho_o and rho_w are for dyads, and spatial_lag is for units");
    }
    return FlowPeriod.of(slice, FlowOptions.DEFAULT)
            .filter()
            .factor(
                FLOW_TERMS.stream().mapToDouble(term -> truth.getOrDefault(term, 0.0)).toArray())
        ::solve;
  }

  private static UnaryOperator<double[]> multiplier(
      String name, Map<String, Double> truth, Slice slice, @Nullable Weights weights) {
    double coefficient = truth.getOrDefault(name, 0.0);
    if (coefficient == 0) {
      return UnaryOperator.identity();
    }
    if (slice.rows().dyadic() || weights == null || weights.size() != slice.rows().size()) {
      throw new IllegalArgumentException(
          name + " needs one row for each unit, and weights among those rows");
    }
    return SpatialFilter.of(weights).multiplier(coefficient)::times;
  }

  /**
   * S·Xβ plus the log of any exposure: the mean of a latent response, or the log mean of a count.
   */
  public double[] index() {
    return index.clone();
  }

  /** One response for each row. The same state of the generator gives the same values. */
  public double[] draw(RandomGenerator random) {
    Interrupts.check();
    return switch (family) {
      case LINEAR -> latent(random);
      case PROBIT -> Arrays.stream(latent(random)).map(y -> y > 0 ? 1 : 0).toArray();
      case POISSON, NEGATIVE_BINOMIAL -> counts(random);
    };
  }

  private double[] latent(RandomGenerator random) {
    double[] noise = new double[index.length];
    Arrays.setAll(noise, i -> random.nextGaussian());
    return Vectors.plus(index, sigma, feedback.apply(errorFeedback.apply(noise)));
  }

  /**
   * A negative binomial count is Poisson, with a mean times a gamma draw of mean 1 and variance α.
   */
  private double[] counts(RandomGenerator random) {
    double[] counts = new double[index.length];
    double shape = 1 / dispersion;
    for (int i = 0; i < counts.length; i++) {

      Interrupts.check();
      double frailty = Double.isFinite(9 * shape) ? CountDraws.gamma(shape, random) / shape : 1;
      counts[i] = CountDraws.poisson(frailty * StrictMath.exp(index[i]), random);
    }
    return counts;
  }
}
