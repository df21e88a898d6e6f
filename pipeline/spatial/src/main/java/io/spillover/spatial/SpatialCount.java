package io.spillover.spatial;

import io.spillover.spatial.CountSearch.Minimum;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Hays and Franzese's (2009) estimators of counts with the mean μ = exposure·exp((I − ρW)⁻¹Xβ).
 * They assume that mean and no law for the counts. The term {@code spatial_lag} is ρ.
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

  /** At each node of the grid. Unweighted squares have the most minima in β. */
  private static final int NLLS_RANDOM_STARTS = 8;

  @Override
  public Fit fit(Sample sample) {
    return UnfitException.caught(() -> estimate(new LaggedCounts(sample)));
  }

  private Fit estimate(LaggedCounts model) {
    return switch (this) {
      case NLLS -> minimise(model, new SquaredMoments(model, null), NLLS_RANDOM_STARTS);
      case FGNLLS -> minimise(model, new QuasiPoisson(model), 0);
      case GMM -> new CountGmm(model).fit(true);
      case ONE_STEP_GMM -> new CountGmm(model).fit(false);
    };
  }

  private static Fit minimise(LaggedCounts model, CountObjective objective, int randomStarts) {
    List<Minimum> minima = new CountSearch(model).minima(objective, randomStarts);
    CountReport report = new CountReport(model, objective, minima.get(0));
    report.describe(minima);
    return report.finish();
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.withFeedback(
        sample, fit, changed, MeanFunction.EXPONENTIAL, Autoregression.LAG);
  }

  /**
   * The derivatives of all expected counts in the last slice by each variable of one unit: the
   * paper's equation (27), with delta-method errors.
   *
   * @param fit what this estimator returned for the sample
   * @throws IllegalArgumentException if the fit has no impacts to give or the unit has no row
   */
  public List<UnitImpact> impactsOf(String unit, Sample sample, Fit fit) {
    int lag = fit.terms().indexOf(Autoregression.LAG);
    if (lag < 0 || Double.isNaN(fit.covariance(lag, lag))) {
      throw new IllegalArgumentException("the fit has no usable spatial_lag: " + fit.message());
    }
    try {
      Design design = new Design(sample, 1, Design.Option.values());
      Rows rows = design.last().rows();
      int row =
          IntStream.range(0, rows.size())
              .filter(i -> rows.label(i).equals(unit))
              .findFirst()
              .orElseThrow(
                  () ->
                      new UnfitException(
                          unit + " has no complete row in period " + design.last().period()));
      return new CountImpacts(design, inDesignOrder(design, fit), Sandwich.of(design).inference())
          .ofRow(row);
    } catch (UnfitException unfit) {
      throw new IllegalArgumentException(unfit.getMessage(), unfit);
    }
  }

  private static Coefficients inDesignOrder(Design design, Fit fit) {
    List<String> names = new ArrayList<>(design.names());
    names.add(Autoregression.LAG);
    Restriction.requireKnown(names, fit.terms(), "The sample");
    int[] places = names.stream().mapToInt(fit.terms()::indexOf).toArray();
    double[] values = fit.values();
    List<double[]> root = List.of(CovarianceRoot.of(fit, places));
    return new Coefficients(
        IntStream.of(places).mapToDouble(j -> values[j]).toArray(),
        g -> Vectors.combine(root, g, places.length));
  }
}
