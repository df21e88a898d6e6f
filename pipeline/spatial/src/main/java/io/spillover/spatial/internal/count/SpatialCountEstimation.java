package io.spillover.spatial.internal.count;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SpatialCount;
import io.spillover.spatial.UnitImpact;
import io.spillover.spatial.internal.count.SpatialCountSearch.Minimum;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.Fits;
import io.spillover.spatial.internal.inference.Sandwich;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sarar.SpatialProcess;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Fits {@link SpatialCount} by each of its methods. */
public final class SpatialCountEstimation {
  /** The random starts at each node of the grid. Unweighted squares have the most minima in β. */
  private static final int NLLS_RANDOM_STARTS = 8;

  private SpatialCountEstimation() {}

  public static Fit fit(Sample sample, SpatialCount method) {
    SpatialCountModel model = new SpatialCountModel(sample);
    return switch (method) {
      case NLLS -> minimise(model, new MomentObjective(model, null), NLLS_RANDOM_STARTS);
      case FGNLLS -> minimise(model, new QuasiPoissonObjective(model), 0);
      case GMM -> new SpatialCountGmm(model).fit(true);
      case ONE_STEP_GMM -> new SpatialCountGmm(model).fit(false);
    };
  }

  private static Fit minimise(
      SpatialCountModel model, SpatialCountObjective objective, int randomStarts) {
    List<Minimum> minima = new SpatialCountSearch(model).minima(objective, randomStarts);
    SpatialCountReport report = new SpatialCountReport(model, objective, minima.get(0));
    report.describe(minima);
    return report.finish();
  }

  /** See {@link SpatialCount#impactsOf}. */
  public static List<UnitImpact> impactsOf(String unit, Sample sample, Fit fit) {
    int lag = fit.terms().indexOf(SpatialProcess.LAG);
    if (lag < 0 || Double.isNaN(fit.covariance(lag, lag))) {
      throw new IllegalArgumentException("the fit has no usable spatial_lag: " + fit.message());
    }

    Design design = new Design(sample, 1, Design.Option.values());
    Rows rows = design.last().rows();
    int row =
        IntStream.range(0, rows.size())
            .filter(i -> rows.label(i).equals(unit))
            .findFirst()
            .orElseThrow(
                () ->
                    new EstimationException(
                        unit + " has no complete row in period " + design.last().period()));
    return new SpatialCountImpacts(
            design, inDesignOrder(design, fit), Sandwich.of(design).inference())
        .ofRow(row);
  }

  private static Coefficients inDesignOrder(Design design, Fit fit) {
    List<String> names = new ArrayList<>(design.names());
    names.add(SpatialProcess.LAG);
    int[] positions = Fits.positions(fit, names, "The sample");

    List<double[]> root = List.of(Fits.covarianceRoot(fit, positions));
    return new Coefficients(
        Vectors.select(fit.values(), positions), g -> Vectors.combine(root, g, positions.length));
  }
}
