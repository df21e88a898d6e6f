package io.spillover.spatial;

import io.spillover.spatial.Sample.Errors;
import java.util.ArrayList;
import java.util.List;

/**
 * Robust and clustered covariances c·H⁻¹·M·H⁻¹, with H the information and M the {@link
 * ScoreVariance}. For G clusters c = G/(G − 1), times (n − 1)/(n − p) in least squares; robust
 * errors have one cluster for each row. Scores are taken in coordinates where H = I, so nothing
 * depends on the regressors' units.
 */
final class Sandwich {
  /** With fewer clusters, intervals are known to run short. */
  private static final int FEW_CLUSTERS = 30;

  /** An error under this share of what independent rows would give is rounding. */
  private static final double VANISHED = 1e-7;

  private final Design design;
  private final Errors errors;
  private final boolean leastSquares;
  private final Clusters clusters;
  private final Clusters twice;

  /** Estimates with their sandwich covariance, and what to say about it. */
  final class Robust {
    private final Coefficients estimates;
    private final List<String> cautions;

    private Robust(Coefficients estimates, List<String> cautions) {
      this.estimates = estimates;
      this.cautions = cautions;
    }

    Coefficients estimates() {
      return estimates;
    }

    /** Starts the fit, with the Wald test of the slopes. */
    FitBuilder report(List<String> names, double[] index, Inference inference) {
      FitBuilder fit = new FitBuilder(design, names, estimates, index, inference);
      if (clustered()) {
        fit.statistic("clusters", clusters.count());
      }
      fit.testSlopes();
      cautions.forEach(fit::note);
      return fit;
    }
  }

  private Sandwich(Design design, boolean leastSquares) {
    this.design = design;
    this.leastSquares = leastSquares;
    errors = design.sample().errors();
    clusters = Clusters.of(design.sample(), design.rows());
    boolean byMember = errors == Errors.BY_MEMBER;
    twice = byMember ? Clusters.ofPairs(design.sample(), false) : new Clusters(0, List.of());
    // Among three units all dyads share a member, which makes them one cluster.
    int needed = byMember ? 4 : 2;
    if (clusters.count() < needed) {
      throw new UnfitException(
          "Too few clusters: the rows form %s, and these errors need at least %s. Use robust errors, or add units."
              .formatted(Wording.count(clusters.count(), "cluster"), needed));
    }
  }

  static Sandwich of(Design design) {
    return new Sandwich(design, false);
  }

  static Sandwich ofLeastSquares(Design design) {
    return new Sandwich(design, true);
  }

  /** Whether the sample asks for other errors than the estimator's own. */
  boolean chosen() {
    return errors != Errors.DEFAULT;
  }

  private boolean clustered() {
    return chosen() && errors != Errors.ROBUST;
  }

  Inference inference() {
    double level = design.sample().level();
    if (clustered()) {
      return Inference.student(level, clusters.count() - 1);
    }
    return leastSquares ? Inference.student(level, residualDegrees()) : Inference.normal(level);
  }

  private int residualDegrees() {
    return design.rows() - design.columns().size();
  }

  /** The root of c; 1 for an estimator whose own errors are a sandwich. */
  private double correction() {
    double groups = chosen() ? clusters.count() / (clusters.count() - 1.0) : 1;
    return Math.sqrt(leastSquares ? groups * (design.rows() - 1) / residualDegrees() : groups);
  }

  /** M, uncorrected, for scores that are each column times each row's residual. */
  ScoreVariance variance(List<double[]> columns, double[] residuals) {
    return ScoreVariance.of(
        columns.stream().map(x -> Vectors.product(x, residuals)).toList(), clusters, twice);
  }

  /** The corrected deviation of the sum of one parameter's scores. */
  double spread(double[] scores) {
    double[] one = {1};
    return correction()
        * Vectors.norm(ScoreVariance.of(List.of(scores), clusters, twice).root(one));
  }

  /**
   * Wraps estimates whose covariance is H⁻¹.
   *
   * @param columns times {@code residuals}, the scores in the coordinates of the estimates' root
   */
  Robust around(Coefficients bread, List<double[]> columns, double[] residuals) {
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
      if (estimates.error(j) <= VANISHED * typical * bread.error(j)) {
        throw new UnfitException(
            "The coefficient of %s rests on rows or clusters that the model fits exactly, so it has no robust error. Drop the term, or use finer clusters."
                .formatted(design.name(j)));
      }
    }
    return new Robust(estimates, cautions(variance, columns.size()));
  }

  private List<String> cautions(ScoreVariance variance, int parameters) {
    List<String> cautions = new ArrayList<>();
    if (clustered() && clusters.count() < FEW_CLUSTERS) {
      cautions.add(
          "The errors rest on only %s clusters, so the intervals may be too narrow."
              .formatted(clusters.count()));
    }
    if (variance.repaired()) {
      cautions.add(
          "The covariance by member was not positive semi-definite; where it was negative, that by"
              + " dyad takes its place.");
    }
    if (variance.axes().size() < parameters) {
      cautions.add(
          "The covariance has rank %s for %s parameters, so some joint tests cannot be made, and a term that marks a single row or cluster has too small an error."
              .formatted(variance.axes().size(), parameters));
    }
    return cautions;
  }
}
