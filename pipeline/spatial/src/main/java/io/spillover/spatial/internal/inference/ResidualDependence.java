package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.Moran;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.moran.MoranStatistics;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tests for the spatial dependence that a fit leaves in its residuals, under the block-diagonal
 * weights of all pooled periods. A statistic that is undefined is left out.
 */
public final class ResidualDependence {
  private final Map<String, Weights> operators;

  private ResidualDependence(Map<String, Weights> operators) {
    this.operators = operators;
  }

  /** Empty unless every period has weights, and they make some links among its rows. */
  static Optional<ResidualDependence> of(Sample sample) {
    Map<String, Weights> operators = operators(sample.slices());
    return operators.isEmpty() ? Optional.empty() : Optional.of(new ResidualDependence(operators));
  }

  /**
   * The weights among the rows of all slices, by the suffix of their statistics: none, or for dyads
   * with weights among their units, one such as {@code :rho_d} for each operator.
   */
  public static Map<String, Weights> operators(List<Slice> slices) {
    List<Slice> filled = slices.stream().filter(slice -> slice.rows().size() > 0).toList();
    List<Weights> given =
        filled.stream().map(TermColumns::anyWeights).filter(Objects::nonNull).toList();
    Map<String, Weights> operators = new LinkedHashMap<>();
    if (given.size() < filled.size()) {
      return operators;
    }
    if (IntStream.range(0, given.size())
        .allMatch(k -> OdOperators.suit(filled.get(k).rows(), given.get(k)))) {
      List<OdOperators> periods =
          IntStream.range(0, given.size())
              .mapToObj(k -> new OdOperators(filled.get(k).rows(), given.get(k)))
              .toList();
      for (Dependence kind : Dependence.values()) {
        if (periods.stream().mapToLong(p -> p.mostLinks(kind)).sum() <= OdOperators.MAX_LINKS) {
          operators.put(
              ":" + kind.term(),
              WeightMatrices.blockDiagonal(periods.stream().map(p -> p.of(kind, false)).toList()));
        }
      }
    } else if (IntStream.range(0, given.size())
        .allMatch(k -> given.get(k).size() == filled.get(k).rows().size())) {
      operators.put("", WeightMatrices.blockDiagonal(given));
    }
    operators.values().removeIf(weights -> weights.links() == 0);
    return operators;
  }

  /** Moran's I with moments under randomisation. */
  public void addMoran(FitBuilder fit, double[] residuals) {
    operators.forEach(
        (suffix, weights) -> add(fit, suffix, MoranStatistics.globalOf(residuals, weights)));
  }

  public static void add(FitBuilder fit, String suffix, Moran.Score score) {
    fit.statistic("residual_moran" + suffix, score.statistic());
    fit.statistic("residual_moran_expected" + suffix, score.expected());
    fit.statistic("residual_moran_std_dev" + suffix, score.stdDev());
    fit.statistic("residual_moran_p_value" + suffix, score.pValue());
  }

  /**
   * Moran's I with the exact moments of least-squares residuals, and the Lagrange multiplier tests.
   */
  public void addLeastSquaresTests(
      FitBuilder fit, QrDecomposition basis, double[] fitted, double[] residuals) {
    double inverseSigma = Math.sqrt(residuals.length) / Vectors.norm(residuals);
    double[] e = Vectors.scaled(inverseSigma, residuals);
    operators.forEach(
        (suffix, weights) -> {
          SparseMatrix symmetrised = WeightMatrices.matrix(weights).plusTranspose();
          double trace = Vectors.dot(symmetrised.value(), symmetrised.value()) / 2;
          double errorScore = Vectors.dot(e, weights.times(e));
          add(fit, suffix, regressionMoran(symmetrised, trace, basis, errorScore));
          double[] laggedFit = weights.times(Vectors.scaled(inverseSigma, fitted));
          addScoreTests(fit, suffix, basis, laggedFit, e, errorScore, trace);
        });
  }

  /**
   * Cliff and Ord: with U = (W + W′)/2, P the residual maker and ν its rank, e′Ue/e′e has mean
   * tr(PU)/ν and second moment (2·tr((PU)²) + tr(PU)²)/(ν(ν + 2)).
   */
  private static Moran.Score regressionMoran(
      SparseMatrix symmetrised, double trace, QrDecomposition basis, double errorScore) {
    double first = 0;
    double second = trace / 2;
    for (double[] q : basis.columns()) {
      Interrupts.check();
      double[] lagged = Vectors.scaled(0.5, symmetrised.times(q));
      double[] within = basis.coordinates(lagged);
      first -= Vectors.dot(q, lagged);
      second += Vectors.dot(within, within) - 2 * Vectors.dot(lagged, lagged);
    }
    double degrees = symmetrised.size() - basis.size();
    double total = Arrays.stream(symmetrised.value()).sum() / 2;
    double scale = symmetrised.size() / total;
    double spread = MoranStatistics.difference(trace + second, trace + first * first / degrees);
    return MoranStatistics.score(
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
      String suffix,
      QrDecomposition basis,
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
    fit.chiSquared("lm_error", suffix, error, 1);
    fit.chiSquared("lm_lag", suffix, lagScore * lagScore / (trace + extra), 1);
    // Otherwise the two alternatives are locally the same, and neither test can allow for the
    // other.
    if (Vectors.norm(rest) > Collinearity.TOLERANCE * Vectors.norm(laggedFit)) {
      double net = errorScore * extra - trace * gap;
      fit.chiSquared("robust_lm_error", suffix, net * net / (trace * extra * (trace + extra)), 1);
      fit.chiSquared("robust_lm_lag", suffix, gap * gap / extra, 1);
      fit.chiSquared("lm_sarma", suffix, gap * gap / extra + error, 2);
    }
  }
}
