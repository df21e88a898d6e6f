package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.Moran;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.inference.ResidualMaker.Traces;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.moran.MoranStatistics;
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

  private final ResidualMaker effects;

  private ResidualDependence(Map<String, Weights> operators, ResidualMaker effects) {
    this.operators = operators;
    this.effects = effects;
  }

  /**
   * Empty unless every period has weights, they make some links among its rows, and the fixed
   * effects are not too many.
   */
  static Optional<ResidualDependence> of(Design design) {
    Map<String, Weights> operators = operators(design.sample().slices());
    design
        .absorption()
        .ifPresent(
            absorption ->
                operators.replaceAll((suffix, all) -> all.among(absorption.kept().rows())));
    operators.values().removeIf(weights -> weights.links() == 0);
    return operators.isEmpty()
        ? Optional.empty()
        : ResidualMaker.ofEffects(design)
            .map(effects -> new ResidualDependence(operators, effects));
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
          if (effects.rank() == 0) {
            add(fit, suffix, MoranStatistics.globalOf(residuals, weights));
          } else {
            add(fit, suffix, regressionMoran(weights, effects, effects.apply(residuals)));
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
    double inverseSigma = Math.sqrt(residuals.length - effects.rank()) / Vectors.norm(residuals);
    double[] e = Vectors.scaled(inverseSigma, residuals);
    ResidualMaker model = effects.withTerms(basis.columns());
    operators.forEach(
        (suffix, weights) -> {
          add(fit, suffix, regressionMoran(weights, model, residuals));
          Traces traces = effects.traces(WeightMatrices.matrix(weights).plusTranspose());
          double errorScore = Vectors.dot(e, weights.times(e)) - traces.first();
          double[] laggedFit = weights.times(Vectors.scaled(inverseSigma, fitted));
          addScoreTests(fit, suffix, model, laggedFit, e, errorScore, traces.information());
        });
  }

  /**
   * Cliff and Ord: e′Ue/e′e has mean tr(PU)/ν and second moment (2·tr((PU)²) + tr(PU)²)/(ν(ν + 2)).
   */
  private static Moran.Score regressionMoran(
      Weights weights, ResidualMaker maker, double[] residuals) {
    SparseMatrix symmetrised = WeightMatrices.matrix(weights).plusTranspose();
    Traces traces = maker.traces(symmetrised);
    double[] e = Vectors.scaled(1 / Vectors.norm(residuals), residuals);
    double scale = 2 * symmetrised.size() / Arrays.stream(symmetrised.value()).sum();
    return MoranStatistics.score(
        scale * Vectors.dot(e, weights.times(e)),
        scale * traces.first() / traces.degrees(),
        scale * scale * traces.information() / (traces.degrees() * (traces.degrees() + 2)));
  }

  /**
   * Anselin, Bera, Florax and Yoon (1996), in units of σ. The lag's score is the error's plus
   * e′WXβ, and its information is T = tr(W′W + W²) plus the squared residual of WXβ on X.
   */
  private static void addScoreTests(
      FitBuilder fit,
      String suffix,
      ResidualMaker model,
      double[] laggedFit,
      double[] e,
      double errorScore,
      double trace) {
    double[] rest = model.apply(laggedFit);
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
