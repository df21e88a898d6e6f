package io.spillover.spatial;

import io.spillover.spatial.internal.simulation.Simulator;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/**
 * Draws one period's response from a model with known coefficients. Immutable.
 *
 * <p>With S = (I − λW)⁻¹ and R = (I − ρM)⁻¹, a latent family observes S·(Xβ + σ·R·ε) through its
 * rule, and a count family has the mean exposure·exp(S·Xβ).
 */
public final class Simulation {

  /**
   * The distribution of the response, and the parameters that it takes beside the terms'
   * coefficients.
   */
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
    NEGATIVE_BINOMIAL
  }

  private final Simulator simulator;

  private Simulation(Simulator simulator) {
    this.simulator = simulator;
  }

  /**
   * Prepares the model for any number of draws.
   *
   * @param family the distribution of the response
   * @param terms the columns of X
   * @param slice the regressors, and any weights and exposure; its response is not read
   * @param truth the coefficients by term name, and the family's parameters
   * @throws IllegalArgumentException if a value is missing, unknown or out of range, or the slice
   *     does not suit the model
   */
  public static Simulation of(
      Family family, List<Term> terms, Slice slice, Map<String, Double> truth) {
    return new Simulation(
        EstimationException.asIllegalArgument(() -> new Simulator(family, terms, slice, truth)));
  }

  /**
   * S·Xβ plus the log of any exposure: the mean of a latent response, or the log mean of a count.
   */
  public double[] index() {
    return simulator.index();
  }

  /** One response for each row. The same state of the generator gives the same values. */
  public double[] draw(RandomGenerator random) {
    return simulator.draw(random);
  }
}
