package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrix2x2;

/**
 * The sampling variance of GS2SLS at given innovations e, with Σ = σ²I or diag(e²) and every
 * divisor n. The moments' covariance is
 *
 * <pre>Ψ_rs = tr(B_r Σ B_s Σ)/2n + a_r′Σa_s/n + (μ₄ − 3σ⁴)·d_r′d_s/n + μ₃·(a_r′d_s + a_s′d_r)/n
 * </pre>
 *
 * where d_s is the diagonal of A_s, and a_s = −U·R′⁻¹·Z*′B_s·e carries the estimation error in δ̂.
 */
final class Gs2slsVariance {
  /**
   * Moments whose squared correlation is this near 1 are redundant, as with equal weights in groups
   * of equal size.
   */
  private static final double REDUNDANT = 1e-10;

  private final TwoStageLeastSquares stage;
  private final double[] innovations;
  private final int rows;
  private final double sigma2;
  private final double[] stdDevs;

  Gs2slsVariance(TwoStageLeastSquares stage, double[] innovations, boolean heteroskedastic) {
    this.stage = stage;
    this.innovations = innovations;
    rows = innovations.length;
    sigma2 = Vectors.dot(innovations, innovations) / (rows - stage.absorbedRank());
    stdDevs =
        Arrays.stream(innovations)
            .map(e -> heteroskedastic ? Math.abs(e) : Math.sqrt(sigma2))
            .toArray();
  }

  double sigma2() {
    return sigma2;
  }

  /** For a model without ρ: V = R⁻¹·U′ΣU·R′⁻¹. */
  Coefficients coefficients(double[] delta) {
    return new Coefficients(delta, this::root);
  }

  private double[] root(double[] g) {
    return Vectors.product(stdDevs, stage.influence(Arrays.copyOf(g, stage.size())));
  }

  /**
   * With J the moments' Jacobian, ρ̂ − ρ = w′m for w = Ψ⁻¹J/(J′Ψ⁻¹J). Its part that is linear in
   * the innovations is shared with δ̂; the rest of its variance, 1/(n·J′Ψ⁻¹J), is its own.
   */
  Coefficients coefficients(double[] delta, double rho, ErrorMoments moments, double[] jacobian) {
    DMatrix2x2 omega = weighting(moments);
    double precision = ErrorMoments.form(jacobian, omega, jacobian);
    double[][] linear = linearParts(moments);
    double[] shared = new double[rows];
    Vectors.addScaled(shared, ErrorMoments.form(new double[] {1, 0}, omega, jacobian), linear[0]);
    Vectors.addScaled(shared, ErrorMoments.form(new double[] {0, 1}, omega, jacobian), linear[1]);
    double scale = 1 / (rows * precision);
    double own = Math.sqrt(Math.max(0, scale - scale * scale * Vectors.dot(shared, shared)));
    return new Coefficients(
        Vectors.joined(delta, new double[] {rho}),
        g ->
            Vectors.joined(
                Vectors.plus(root(g), g[delta.length] * scale, shared),
                new double[] {g[delta.length] * own}));
  }

  /** Returns Ψ⁻¹, or the weighting of the second moment alone if the first adds nothing to it. */
  DMatrix2x2 weighting(ErrorMoments moments) {
    DMatrix2x2 psi = moments.traces(Vectors.product(stdDevs, stdDevs));
    double[][] linear = linearParts(moments);
    // The squares of the linear parts already hold μ₃²/σ²·d′d.
    double excess =
        (standardMoment(4) - 3 - standardMoment(3) * standardMoment(3)) * sigma2 * sigma2;
    double[] d = moments.diagonal();
    double first =
        psi.a11 + (Vectors.dot(linear[0], linear[0]) + excess * Vectors.dot(d, d)) / rows;
    double cross = psi.a12 + Vectors.dot(linear[0], linear[1]) / rows;
    double second = psi.a22 + Vectors.dot(linear[1], linear[1]) / rows;
    double correlation = cross / Math.sqrt(first) / Math.sqrt(second);
    double distinct = 1 - correlation * correlation;
    if (moments.firstIsEmpty() || !(distinct > REDUNDANT)) {
      return new DMatrix2x2(0, 0, 0, 1 / second);
    }
    double offDiagonal = -cross / first / second / distinct;
    return new DMatrix2x2(1 / first / distinct, offDiagonal, offDiagonal, 1 / second / distinct);
  }

  /** For each moment, Σ^½·a_s + (μ₃/σ)·d_s. */
  private double[][] linearParts(ErrorMoments moments) {
    double[][] parts = moments.times(innovations);
    Arrays.setAll(parts, s -> Vectors.scaled(-1, root(stage.crossed(parts[s]))));
    Vectors.addScaled(parts[0], standardMoment(3) * sigma2, moments.diagonal());
    return parts;
  }

  private double standardMoment(int order) {
    double sigma = Math.sqrt(sigma2);
    double sum = 0;
    for (double e : innovations) {
      double z = e / sigma;
      sum += z * z * z * (order == 4 ? z : 1);
    }
    return sum / rows;
  }
}
