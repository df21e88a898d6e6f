package io.spillover.spatial;

import io.spillover.spatial.internal.count.SpatialCountEstimation;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.sarar.SpatialProcess;
import io.spillover.spatial.internal.simulation.IndexContrast;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.List;

/**
 * Hays and Franzese's (2009) estimators of counts with the mean μ = exposure·exp((I − ρW)⁻¹Xβ).
 * They assume that mean and no distribution for the counts. The term {@code spatial_lag} is ρ.
 */
public enum SpatialCount implements Estimator {
  /** Minimises Σ (y − μ)². */
  NLLS,
  /** Weights the squares by 1/μ at the solution: the maximum of the Poisson quasi-likelihood. */
  FGNLLS,
  /** Two-step GMM with the instruments [X, WX]; one step if it is just identified. */
  GMM,
  /** The first step of {@link #GMM}, which weights the moments by (Z′Z)⁻¹. */
  ONE_STEP_GMM;

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(() -> SpatialCountEstimation.fit(sample, this));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.withSpatialLag(
        sample, fit, changed, InverseLink.EXPONENTIAL, SpatialProcess.LAG);
  }

  /**
   * The derivatives of all expected counts in the last slice by each variable of one unit: the
   * paper's equation (27), with delta-method standard errors.
   *
   * @param unit the id of the unit whose variables change
   * @param sample the sample that was fitted
   * @param fit what this estimator returned for the sample
   * @throws IllegalArgumentException if the fit has no impacts to give or the unit has no row
   */
  public List<UnitImpact> impactsOf(String unit, Sample sample, Fit fit) {
    return EstimationException.asIllegalArgument(
        () -> SpatialCountEstimation.impactsOf(unit, sample, fit));
  }
}
