package io.spillover.spatial;

import io.spillover.spatial.internal.sarar.SararMlEstimation;
import io.spillover.spatial.internal.sarar.SararNewton;
import io.spillover.spatial.internal.simulation.SararContrast;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * y = Xβ + λWy + u with u = ρMu + ε, by maximum likelihood with standard errors from the observed
 * information (Drukker, Prucha and Raciborski 2013). The model has λ, {@code spatial_lag}, if the
 * slices have weights, and ρ, {@code spatial_error}, if they have error weights.
 *
 * <p>It takes {@linkplain Slice.Builder#lagWeights several lags}, robust standard errors, and the
 * fixed effects {@link Grouping#UNIT} and {@link Grouping#PERIOD} (Lee and Yu 2010). Unit effects
 * need the same units and weights in every slice, and period effects need rows that sum to 1.
 */
public final class SararMl implements Estimator {
  private final double gridStep;
  private final Map<String, Double> start;
  private final List<Restriction> constraints;

  /** Creates the estimator with a grid step of 0.1 and no constraints. */
  public SararMl() {
    this(0.1, Map.of(), List.of());
  }

  private SararMl(double gridStep, Map<String, Double> start, List<Restriction> constraints) {
    this.gridStep = gridStep;
    this.start = new TreeMap<>(start);
    this.constraints = List.copyOf(constraints);
  }

  /**
   * Sets the grid's step, as a share of the way from 0 to each end of a coefficient's range.
   *
   * @throws IllegalArgumentException unless it is from 0.001 to 0.1
   */
  public SararMl withGridStep(double step) {
    if (!(step >= 0.001 && step <= 0.1)) {
      throw new IllegalArgumentException(
          "the grid step is " + step + "; give one from 0.001 to 0.1");
    }
    return new SararMl(step, start, constraints);
  }

  /**
   * Sets starting values by term. A spatial coefficient that has one is not searched on the grid.
   * Other terms need none, since their best values follow from the spatial coefficients.
   */
  public SararMl withStart(Map<String, Double> values) {
    return new SararMl(gridStep, values, constraints);
  }

  /** Imposes restrictions on any parameters, {@code sigma2} included. */
  public SararMl withConstraints(List<Restriction> restrictions) {
    return new SararMl(gridStep, start, restrictions);
  }

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(
        () ->
            SararMlEstimation.fit(
                sample, gridStep, start, constraints, SararNewton.MAX_ITERATIONS));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return SararContrast.of(sample, fit, changed);
  }
}
