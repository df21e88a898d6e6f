package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.Inference;
import io.spillover.spatial.internal.interpolation.ValueAndDerivatives;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.weights.SpatialFilter;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Average impacts over the last slice through S = (I − λW)⁻¹, with delta-method standard errors.
 *
 * <p>Let D be a term's derivative by a regressor, row by row. A unit's own x moves the response by
 * S·diag(D), and W(x) by S·diag(D)·W. The direct impact is the mean diagonal of that matrix and the
 * total its mean row sum, so each is D against a vector that depends on λ alone.
 */
final class SararImpacts {
  /**
   * The step of finite differences in λ, relative to the distance to a singularity. Their error is
   * about its fourth power.
   */
  private static final double STEP = 1e-3;

  /** A vector that depends on λ, and its derivative. */
  private record VectorAndDerivative(double[] value, double[] slope) {}

  private record Diagonals(VectorAndDerivative own, VectorAndDerivative neighbours) {}

  private final Slice slice;
  private final List<Term> terms;
  private final Coefficients coefficients;
  private final int lagPosition;
  private final double lambda;
  private final Weights weights;
  private final SpatialFilter filter;
  private final VectorAndDerivative columnSums;
  private @Nullable Diagonals diagonals;

  SararImpacts(Design design, Weights weights, Coefficients coefficients) {
    slice = design.last();
    terms = design.sample().terms();
    this.coefficients = coefficients;
    this.weights = weights;
    lagPosition = design.columns().size();
    lambda = coefficients.values()[lagPosition];
    filter = SpatialFilter.of(weights);
    // dS/dλ = S·W·S
    SpatialMultiplier multiplier = filter.multiplier(lambda);
    double[] sums = multiplier.transposedTimes(Vectors.filled(weights.size(), 1));
    columnSums =
        new VectorAndDerivative(
            sums, multiplier.transposedTimes(WeightMatrices.transpose(weights).times(sums)));
  }

  /** By variable, in order of first appearance. */
  List<Impact> impacts(Inference inference) {
    List<Impact> impacts = new ArrayList<>();
    for (String variable : TermColumns.variables(terms)) {
      double[] direct = new double[coefficients.values().length];
      double[] total = new double[direct.length];
      TermColumns.regressorsOf(terms, variable)
          .forEach(regressor -> addGradients(regressor, direct, total));
      impacts.add(impact(variable, Effect.DIRECT, direct, inference));
      impacts.add(impact(variable, Effect.INDIRECT, Vectors.plus(total, -1, direct), inference));
      impacts.add(impact(variable, Effect.TOTAL, total, inference));
    }
    return impacts;
  }

  /** An impact is linear in β, so it is its own gradient in β times β. */
  private Impact impact(String variable, Effect effect, double[] gradient, Inference inference) {
    double value = Vectors.dot(Arrays.copyOf(gradient, lagPosition), coefficients.values());
    return new Impact(
        variable,
        Impact.Scale.RESPONSE,
        effect,
        inference.estimate(value, coefficients.stdError(gradient)));
  }

  private void addGradients(Regressor regressor, double[] direct, double[] total) {
    boolean lagged = regressor.role() == Role.NEIGHBOURS;
    double[] ones = Vectors.filled(weights.size(), 1);
    double[] rowSums = lagged ? weights.times(ones) : ones;
    for (int t = 0; t < terms.size(); t++) {
      List<Regressor> factors = terms.get(t).factors();
      if (factors.contains(regressor)) {
        double[] derivative = TermColumns.derivative(slice, factors, regressor);
        Diagonals known = factors.size() == 1 ? meanDiagonals() : diagonals();
        add(direct, t, derivative, lagged ? known.neighbours : known.own);
        add(total, t, Vectors.product(rowSums, derivative), columnSums);
      }
    }
  }

  private void add(double[] gradient, int term, double[] derivative, VectorAndDerivative profile) {
    int n = derivative.length;
    gradient[term] += Kernels.dot(derivative, profile.value, n) / n;
    gradient[lagPosition] +=
        coefficients.values()[term] * Kernels.dot(derivative, profile.slope, n) / n;
  }

  /** A constant D needs only traces: tr(WS) is minus the log-determinant's slope; S = I + λWS. */
  private Diagonals meanDiagonals() {
    int n = weights.size();
    ValueAndDerivatives curve = filter.logDeterminantCurve(lambda);
    return fromNeighbours(
        new VectorAndDerivative(
            Vectors.filled(n, -curve.slope() / n), Vectors.filled(n, -curve.curvature() / n)));
  }

  private Diagonals diagonals() {
    if (diagonals == null) {
      double step = STEP * filter.distanceToSingularity(lambda);
      double[] slope = new double[weights.size()];
      for (int k : new int[] {-2, -1, 1, 2}) {
        double weight = Math.abs(k) == 1 ? 8.0 * k : -k / 2.0;
        Vectors.addScaled(
            slope, weight / (12 * step), laggedDiagonal(filter.factorise(lambda + k * step)));
      }
      diagonals =
          fromNeighbours(new VectorAndDerivative(laggedDiagonal(filter.multiplier(lambda)), slope));
    }
    return diagonals;
  }

  private Diagonals fromNeighbours(VectorAndDerivative neighbours) {
    return new Diagonals(
        new VectorAndDerivative(
            Vectors.plus(Vectors.filled(weights.size(), 1), lambda, neighbours.value),
            Vectors.plus(neighbours.value, lambda, neighbours.slope)),
        neighbours);
  }

  /** The diagonal of W·S, which is S·W. */
  private double[] laggedDiagonal(SpatialMultiplier multiplier) {
    return multiplier
        .selected()
        .diagonalOfProduct(Vectors.filled(weights.size(), 1), WeightMatrices.matrix(weights));
  }
}
