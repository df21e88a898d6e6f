package io.spillover.spatial;

import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.regression.OutOfSample;
import io.spillover.spatial.internal.sarar.SpatialTwoStageEstimation;
import io.spillover.spatial.internal.simulation.IndexContrast;
import io.spillover.spatial.internal.support.EstimationException;

/**
 * Two-stage least squares on unit or dyadic rows, with σ² = e′e/n. The terms that the sample marks
 * as endogenous are instrumented by its excluded instruments, as they are given.
 *
 * <p>A term W(response) needs no marking. It is instrumented by WX and W²X, and impacts,
 * predictions and scenarios include its spatial multiplier.
 */
public final class SpatialTwoStage implements Estimator {
  /** Creates the estimator, which has no settings. */
  public SpatialTwoStage() {}

  @Override
  public Fit fit(Sample sample) {
    return EstimationException.asFailedFit(
        () -> SpatialTwoStageEstimation.fit(sample, sample::without));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return SpatialTwoStageEstimation.ownLag(sample)
        .map(
            lag ->
                IndexContrast.withSpatialLag(
                    sample.without(lag), fit, changed, InverseLink.IDENTITY, lag.name()))
        .orElseGet(() -> IndexContrast.of(sample, fit, changed, InverseLink.IDENTITY));
  }

  @Override
  public double[] predict(Sample sample, Fit fit, Slice rows) {
    return OutOfSample.of(sample, fit, rows, InverseLink.IDENTITY);
  }
}
