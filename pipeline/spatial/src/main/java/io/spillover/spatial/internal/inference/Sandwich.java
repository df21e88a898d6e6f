package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Sample.Errors;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.List;

/**
 * Robust and clustered covariances c·H⁻¹·M·H⁻¹, with H the information and M the {@link
 * ScoreVariance}. For G clusters c = G/(G − 1), times (n − 1)/(n − p) in least squares; robust
 * standard errors have one cluster for each row. Scores are taken in coordinates where H = I, so
 * nothing depends on the regressors' units.
 */
public final class Sandwich {
  /** With fewer clusters, intervals are known to be too narrow. */
  private static final int FEW_CLUSTERS = 30;

  /** A standard error under this share of what independent rows would give is rounding. */
  private static final double VANISHED = 1e-7;

  private final Design design;
  private final Errors errors;
  private final boolean leastSquares;
  private final Clusters clusters;
  private final Clusters countedTwice;

  private Sandwich(Design design, boolean leastSquares) {
    this.design = design;
    this.leastSquares = leastSquares;
    errors = design.sample().errors();
    clusters = Clusters.of(design.sample(), design.rows());
    boolean byMember = errors == Errors.BY_MEMBER;
    countedTwice = byMember ? Clusters.ofPairs(design.sample(), false) : new Clusters(0, List.of());
    // Among three units all dyads share a member, which makes them one cluster.
    int needed = byMember ? 4 : 2;
    if (clusters.count() < needed) {
      throw new EstimationException(
          "Too few clusters: the rows form %s, and clustered standard errors need at least %s. Use robust standard errors, or add units."
              .formatted(Messages.count(clusters.count(), "cluster"), needed));
    }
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
    return requested() && errors != Errors.ROBUST;
  }

  public Inference inference() {
    double level = design.sample().level();
    if (clustered()) {
      return Inference.student(level, clusters.count() - 1);
    }
    return leastSquares ? Inference.student(level, residualDegrees()) : Inference.normal(level);
  }

  private int residualDegrees() {
    return design.rows() - design.columns().size();
  }

  /** The square root of c; 1 for an estimator whose default standard errors are already robust. */
  private double correction() {
    double groups = requested() ? clusters.count() / (clusters.count() - 1.0) : 1;
    return Math.sqrt(leastSquares ? groups * (design.rows() - 1) / residualDegrees() : groups);
  }

  /** M, uncorrected, for scores that are each column times each row's residual. */
  public ScoreVariance variance(List<double[]> columns, double[] residuals) {
    return ScoreVariance.of(
        columns.stream().map(x -> Vectors.product(x, residuals)).toList(), clusters, countedTwice);
  }

  /** The corrected standard deviation of the sum of one parameter's scores. */
  public double scoreStdDev(double[] scores) {
    double[] one = {1};
    return correction()
        * Vectors.norm(ScoreVariance.of(List.of(scores), clusters, countedTwice).root(one));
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
          "The covariance by member was not positive semi-definite; where it was negative, that by"
              + " dyad takes its place.");
    }
    if (variance.axes().size() < parameters) {
      fit.note(
          "The covariance has rank %s for %s parameters, so some joint tests cannot be made, and a term that marks a single row or cluster has too small a standard error."
              .formatted(variance.axes().size(), parameters));
    }
  }
}
