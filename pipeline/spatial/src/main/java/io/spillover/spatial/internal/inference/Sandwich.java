package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Conley;
import io.spillover.spatial.Sample.Errors;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.effects.EffectsRank;
import io.spillover.spatial.internal.effects.Groups;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Robust and clustered covariances c·H⁻¹·M·H⁻¹, with H the information and M the {@link
 * ScoreVariance}. For G clusters c = G/(G − 1), times (n − 1)/(n − p) in least squares; robust
 * standard errors have one cluster for each row, and Conley's have c = 1. Scores are taken in
 * coordinates where H = I, so nothing depends on the regressors' units.
 */
public final class Sandwich {
  /** With fewer clusters, intervals are known to be too narrow. */
  private static final int FEW_CLUSTERS = 30;

  /** Conley's errors are as doubtful if more than this share of all pairs of rows are near. */
  private static final double MANY_NEAR = 0.1;

  /** A standard error under this share of what independent rows would give is rounding. */
  private static final double VANISHED = 1e-7;

  private final Design design;
  private final Errors errors;
  private final boolean leastSquares;
  private final Clusters clusters;
  private final @Nullable NearbyRows nearby;

  private Sandwich(Design design, boolean leastSquares) {
    this.design = design;
    this.leastSquares = leastSquares;
    errors = design.sample().errors();
    clusters = Clusters.of(design);
    Conley conley = design.sample().conley();
    if (errors == Errors.CONLEY && conley == null) {
      throw new EstimationException("Conley's errors have no settings. Give them with withConley.");
    }
    nearby = errors == Errors.CONLEY && conley != null ? new NearbyRows(design, conley) : null;
  }

  public static Sandwich of(Design design) {
    return new Sandwich(design, false);
  }

  public static Sandwich ofLeastSquares(Design design) {
    return new Sandwich(design, true);
  }

  /** Whether the sample asks for other standard errors than the estimator's own. */
  public boolean requested() {
    return errors != Errors.DEFAULT;
  }

  private boolean clustered() {
    return requested() && errors != Errors.ROBUST && errors != Errors.CONLEY;
  }

  public Inference inference() {
    double level = design.sample().level();
    if (clustered()) {
      return Inference.student(level, clusters.count() - 1);
    }
    return leastSquares ? Inference.student(level, residualDegrees()) : Inference.normal(level);
  }

  private int residualDegrees() {
    return design.rows() - design.columns().size() - design.absorbedRank();
  }

  /** The square root of c; 1 for an estimator whose default standard errors are already robust. */
  private double correction() {
    if (nearby != null) {
      return 1;
    }
    double groups = requested() ? clusters.count() / (clusters.count() - 1.0) : 1;
    return Math.sqrt(
        leastSquares ? groups * (design.rows() - 1) / (design.rows() - parameters()) : groups);
  }

  /** The p of the correction. An effect that is nested in clusters costs them nothing. */
  private int parameters() {
    List<Groups> counted =
        design.absorbed().stream()
            .filter(effect -> clusters.ways().stream().noneMatch(effect::isNestedIn))
            .toList();
    return design.columns().size()
        + (counted.size() == design.absorbed().size()
            ? design.absorbedRank()
            : Math.max(1, EffectsRank.of(counted)));
  }

  /** M, uncorrected, for scores that are each column times each row's residual. */
  public ScoreVariance variance(List<double[]> columns, double[] residuals) {
    return variance(columns.stream().map(x -> Vectors.product(x, residuals)).toList());
  }

  private ScoreVariance variance(List<double[]> scores) {
    return nearby == null ? clusters.variance(scores) : nearby.variance(scores);
  }

  /** The corrected standard deviation of the sum of one parameter's scores. */
  public double scoreStdDev(double[] scores) {
    return correction() * Vectors.norm(variance(List.of(scores)).root(new double[] {1}));
  }

  /**
   * Starts a fit with the sandwich covariance and the Wald test of the slopes.
   *
   * @param bread the estimates with the covariance H⁻¹
   * @param columns times {@code residuals}, the scores in the coordinates of the estimates' root
   */
  public FitBuilder report(
      List<String> names,
      Coefficients bread,
      List<double[]> columns,
      double[] residuals,
      double[] index) {
    double nearShare = nearby == null ? 0 : nearby.share();
    if (nearShare > 1 - 1e-12) {
      throw new EstimationException(
          "All rows lie within Conley's cutoff of each other, so they are one cluster. Lower"
              + " 'within'.");
    }
    ScoreVariance variance = variance(columns, residuals);
    double correction = correction();
    Coefficients estimates =
        new Coefficients(
            bread.values(), g -> Vectors.scaled(correction, variance.root(bread.root().apply(g))));
    double typical =
        columns.stream()
            .mapToDouble(x -> Vectors.norm(Vectors.product(x, residuals)))
            .min()
            .orElseThrow();
    for (int j = 0; j < design.columns().size(); j++) {
      if (estimates.stdError(j) <= VANISHED * typical * bread.stdError(j)) {
        throw new EstimationException(
            "The coefficient of %s rests on rows or clusters that the model fits exactly, so it has no robust standard error. Drop the term, or use finer clusters."
                .formatted(design.name(j)));
      }
    }
    FitBuilder fit = new FitBuilder(design, names, estimates, index, inference());
    if (clustered()) {
      fit.statistic("clusters", clusters.count());
    }
    fit.testSlopes();
    addWarnings(fit, variance, columns.size());
    if (nearShare > MANY_NEAR) {
      fit.note(
          "Of all pairs of rows, %s%% lie within Conley's cutoff, so the intervals may be too narrow."
              .formatted(Math.round(100 * nearShare)));
    }
    return fit;
  }

  private void addWarnings(FitBuilder fit, ScoreVariance variance, int parameters) {
    if (clustered() && clusters.count() < FEW_CLUSTERS) {
      fit.note(
          "The standard errors rest on only %s clusters, so the intervals may be too narrow."
              .formatted(clusters.count()));
    }
    if (variance.repaired()) {
      fit.note(
          "The covariance %s was not positive semi-definite; where it was negative, that by %s takes its place."
              .formatted(
                  nearby != null
                      ? "by distance"
                      : clusters.ways().isEmpty() ? "by member" : "in two ways",
                  nearby != null ? "place" : clusters.ways().isEmpty() ? "dyad" : "both at once"));
    }
    if (variance.axes().size() < parameters) {
      fit.note(
          "The covariance has rank %s for %s parameters, so some joint tests cannot be made, and a term that marks a single row or cluster has too small a standard error."
              .formatted(variance.axes().size(), parameters));
    }
  }
}
