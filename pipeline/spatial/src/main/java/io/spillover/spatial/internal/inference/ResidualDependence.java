package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.Moran;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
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

  /**
   * An orthonormal basis of the intercept and all dummies if some are of units, and otherwise
   * empty. Unit dummies take a share of the degrees of freedom that does not vanish as units are
   * added.
   */
  private final List<double[]> effects;

  /**
   * With U = (W + W′)/2 and a residual maker P of rank ν: tr(PU), 2·tr((PU)²), ν, and 2·tr(U²),
   * which is the scale of their rounding errors.
   */
  private record Traces(double first, double second, double degrees, double whole) {
    static Traces of(SparseMatrix symmetrised, List<double[]> orthonormal) {
      double first = 0;
      double whole = Vectors.dot(symmetrised.value(), symmetrised.value()) / 2;
      double second = whole;
      for (double[] q : orthonormal) {
        Interrupts.check();
        double[] lagged = Vectors.scaled(0.5, symmetrised.times(q));
        double[] within = orthonormal.stream().mapToDouble(p -> Vectors.dot(p, lagged)).toArray();
        first -= Vectors.dot(q, lagged);
        second += 2 * Vectors.dot(within, within) - 4 * Vectors.dot(lagged, lagged);
      }
      return new Traces(first, second, symmetrised.size() - orthonormal.size(), whole);
    }

    /** The information about a spatial error coefficient, net of σ². */
    double information() {
      return MoranStatistics.difference(whole + second, whole + 2 * first * first / degrees);
    }
  }

  private ResidualDependence(Map<String, Weights> operators, List<double[]> effects) {
    this.operators = operators;
    this.effects = effects;
  }

  /** Empty unless every period has weights, and they make some links among its rows. */
  static Optional<ResidualDependence> of(Design design) {
    Map<String, Weights> operators = operators(design.sample().slices());
    return operators.isEmpty()
        ? Optional.empty()
        : Optional.of(new ResidualDependence(operators, effects(design)));
  }

  private static List<double[]> effects(Design design) {
    OrthonormalBasis span = new OrthonormalBasis(Collinearity.TOLERANCE);
    if (design.sample().dummies().contains(Sample.Dummy.UNIT)) {
      IntStream.range(0, design.columns().size())
          .filter(term -> !design.isSlope(term))
          .forEach(term -> span.add(design.columns().get(term)));
    }
    return span.columns();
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

  /**
   * Moran's I with moments under randomisation, or with those of a regression on the dummies if
   * units have them: such residuals are not exchangeable.
   */
  public void addMoran(FitBuilder fit, double[] residuals) {
    operators.forEach(
        (suffix, weights) -> {
          if (effects.isEmpty()) {
            add(fit, suffix, MoranStatistics.globalOf(residuals, weights));
          } else {
            double[] within = residuals.clone();
            Vectors.removeProjection(within, effects);
            add(fit, suffix, regressionMoran(weights, effects, within));
          }
        });
  }

  public static void add(FitBuilder fit, String suffix, Moran.Score score) {
    fit.statistic("residual_moran" + suffix, score.statistic());
    fit.statistic("residual_moran_expected" + suffix, score.expected());
    fit.statistic("residual_moran_std_dev" + suffix, score.stdDev());
    fit.statistic("residual_moran_p_value" + suffix, score.pValue());
  }

  /**
   * Moran's I with the exact moments of least-squares residuals, and the Lagrange multiplier tests.
   * Under unit dummies these are the tests of the likelihood of the data net of the dummies. For T
   * periods of the same units and weights, that multiplies each by about (T − 1)/T.
   */
  public void addLeastSquaresTests(
      FitBuilder fit, QrDecomposition basis, double[] fitted, double[] residuals) {
    double inverseSigma = Math.sqrt(residuals.length - effects.size()) / Vectors.norm(residuals);
    double[] e = Vectors.scaled(inverseSigma, residuals);
    operators.forEach(
        (suffix, weights) -> {
          add(fit, suffix, regressionMoran(weights, basis.columns(), residuals));
          Traces traces = Traces.of(WeightMatrices.matrix(weights).plusTranspose(), effects);
          double errorScore = Vectors.dot(e, weights.times(e)) - traces.first;
          double[] laggedFit = weights.times(Vectors.scaled(inverseSigma, fitted));
          addScoreTests(fit, suffix, basis, laggedFit, e, errorScore, traces.information());
        });
  }

  /**
   * Cliff and Ord: e′Ue/e′e has mean tr(PU)/ν and second moment (2·tr((PU)²) + tr(PU)²)/(ν(ν + 2)).
   */
  private static Moran.Score regressionMoran(
      Weights weights, List<double[]> orthonormal, double[] residuals) {
    SparseMatrix symmetrised = WeightMatrices.matrix(weights).plusTranspose();
    Traces traces = Traces.of(symmetrised, orthonormal);
    double[] e = Vectors.scaled(1 / Vectors.norm(residuals), residuals);
    double scale = 2 * symmetrised.size() / Arrays.stream(symmetrised.value()).sum();
    return MoranStatistics.score(
        scale * Vectors.dot(e, weights.times(e)),
        scale * traces.first / traces.degrees,
        scale * scale * traces.information() / (traces.degrees * (traces.degrees + 2)));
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
