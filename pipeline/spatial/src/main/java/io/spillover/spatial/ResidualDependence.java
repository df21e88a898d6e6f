package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Tests for the spatial dependence that a fit leaves in its residuals, under the block-diagonal
 * weights of all pooled periods. A statistic that is undefined is left out.
 */
final class ResidualDependence {
  private final Weights weights;

  private ResidualDependence(Weights weights) {
    this.weights = weights;
  }

  /** Empty unless every period has weights among its rows, with some links. */
  static Optional<ResidualDependence> of(Sample sample) {
    List<Weights> periods = new ArrayList<>();
    for (Slice slice : sample.slices()) {
      Weights weights = slice.anyWeights();
      if (weights != null && weights.size() == slice.rows().size()) {
        periods.add(weights);
      } else if (slice.rows().size() > 0) {
        return Optional.empty();
      }
    }
    return Optional.of(Weights.blockDiagonal(periods))
        .filter(weights -> weights.links() > 0)
        .map(ResidualDependence::new);
  }

  /** Moran's I with moments under randomisation. */
  void addMoran(FitBuilder fit, double[] residuals) {
    add(fit, Moran.globalOf(residuals, weights));
  }

  private static void add(FitBuilder fit, Moran.Score score) {
    fit.statistic("residual_moran", score.statistic());
    fit.statistic("residual_moran_expected", score.expected());
    fit.statistic("residual_moran_std_dev", score.stdDev());
    fit.statistic("residual_moran_p_value", score.pValue());
  }

  /** Moran's I with the exact moments of least-squares residuals, and the score tests. */
  void addLeastSquaresTests(FitBuilder fit, Basis basis, double[] fitted, double[] residuals) {
    SparseMatrix twoWay = SparseMatrix.of(weights).plusTranspose();
    double trace = Vectors.dot(twoWay.value(), twoWay.value()) / 2;
    double inverseSigma = Math.sqrt(residuals.length) / Vectors.norm(residuals);
    double[] e = Vectors.scaled(inverseSigma, residuals);
    double errorScore = Vectors.dot(e, weights.times(e));
    add(fit, regressionMoran(twoWay, trace, basis, errorScore));
    addScoreTests(
        fit, basis, weights.times(Vectors.scaled(inverseSigma, fitted)), e, errorScore, trace);
  }

  /**
   * Cliff and Ord: with U = (W + W′)/2, P the residual maker and ν its rank, e′Ue/e′e has mean
   * tr(PU)/ν and second moment (2·tr((PU)²) + tr(PU)²)/(ν(ν + 2)).
   */
  private Moran.Score regressionMoran(
      SparseMatrix twoWay, double trace, Basis basis, double errorScore) {
    double first = 0;
    double second = trace / 2;
    for (double[] q : basis.columns()) {
      Interrupts.check();
      double[] lagged = Vectors.scaled(0.5, twoWay.times(q));
      double[] within = basis.coordinates(lagged);
      first -= Vectors.dot(q, lagged);
      second += Vectors.dot(within, within) - 2 * Vectors.dot(lagged, lagged);
    }
    double degrees = weights.size() - basis.size();
    double total = Arrays.stream(twoWay.value()).sum() / 2;
    double scale = weights.size() / total;
    double spread = Moran.difference(trace + second, trace + first * first / degrees);
    return Moran.Score.of(
        errorScore / total,
        scale * first / degrees,
        scale * scale * 2 * spread / (degrees * (degrees + 2)));
  }

  /**
   * Anselin, Bera, Florax and Yoon (1996), in units of σ. The lag's score is the error's plus
   * e′WXβ, and its information is T = tr(W′W + W²) plus the squared residual of WXβ on X.
   */
  private static void addScoreTests(
      FitBuilder fit,
      Basis basis,
      double[] laggedFit,
      double[] e,
      double errorScore,
      double trace) {
    double[] rest = laggedFit.clone();
    Vectors.removeProjection(rest, basis.columns());
    double extra = Vectors.dot(rest, rest);
    double gap = Vectors.dot(e, rest);
    double lagScore = errorScore + gap;
    double error = errorScore * errorScore / trace;
    fit.chiSquared("lm_error", error, 1);
    fit.chiSquared("lm_lag", lagScore * lagScore / (trace + extra), 1);
    // Otherwise the two alternatives are locally the same, and neither test can allow for the
    // other.
    if (Vectors.norm(rest) > Collinearity.TOLERANCE * Vectors.norm(laggedFit)) {
      double net = errorScore * extra - trace * gap;
      fit.chiSquared("robust_lm_error", net * net / (trace * extra * (trace + extra)), 1);
      fit.chiSquared("robust_lm_lag", gap * gap / extra, 1);
      fit.chiSquared("lm_sarma", gap * gap / extra + error, 2);
    }
  }
}
