package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Channel;
import io.spillover.spatial.internal.design.MultiplierEntries;
import io.spillover.spatial.internal.design.TermDerivative;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.Inference;
import io.spillover.spatial.internal.interpolation.ValueAndDerivatives;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.weights.SpatialFilter;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Average impacts over the last slice through S = (I − λW)⁻¹, with delta-method standard errors.
 *
 * <p>A {@link TermDerivative} moves the response by S·diag(D)·M. The direct impact is the mean
 * diagonal of that matrix and the total its mean row sum. Where M is I or W, each is D against a
 * vector that depends on λ alone.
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

  /** S and dS/dλ, where channels with other lags need them. */
  private record Entries(MultiplierEntries needed, SparseMatrix value, SparseMatrix slope) {}

  private final Map<String, List<TermDerivative>> derivatives;
  private final Coefficients coefficients;
  private final int lagPosition;
  private final double lambda;
  private final Weights weights;
  private final SpatialFilter filter;
  private final VectorAndDerivative columnSums;
  private @Nullable Diagonals diagonals;
  private @Nullable Entries entries;

  SararImpacts(
      Map<String, List<TermDerivative>> derivatives,
      Weights weights,
      Coefficients coefficients,
      int lagPosition) {
    this.derivatives = derivatives;
    this.coefficients = coefficients;
    this.weights = weights;
    this.lagPosition = lagPosition;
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
    derivatives.forEach(
        (variable, ofVariable) -> {
          double[] direct = new double[coefficients.values().length];
          double[] total = new double[direct.length];
          TermDerivative.byChannel(ofVariable)
              .forEach((channel, through) -> addGradients(channel, through, direct, total));
          if (ofVariable.stream()
              .map(TermDerivative::channel)
              .allMatch(channel -> channel.lags() == null || entries().needed.covers(channel))) {
            impacts.add(impact(variable, Effect.DIRECT, direct, inference));
            impacts.add(
                impact(variable, Effect.INDIRECT, Vectors.plus(total, -1, direct), inference));
          }
          impacts.add(impact(variable, Effect.TOTAL, total, inference));
        });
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

  private void addGradients(
      Channel channel, List<TermDerivative> through, double[] direct, double[] total) {
    double[] rowSums = channel.rowSums();
    for (TermDerivative entry : through) {
      double[] slopes = entry.slopes();
      if (channel.lags() == null) {
        Diagonals known = entry.linear() ? meanDiagonals() : diagonals();
        add(
            direct,
            entry.term(),
            slopes,
            channel.role() == Role.NEIGHBOURS ? known.neighbours : known.own);
      } else {
        Entries known = entries();
        add(
            direct,
            entry.term(),
            Vectors.filled(slopes.length, 1),
            new VectorAndDerivative(
                known.needed.diagonal(known.value, slopes, channel),
                known.needed.diagonal(known.slope, slopes, channel)));
      }
      add(total, entry.term(), Vectors.product(rowSums, slopes), columnSums);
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
      diagonals =
          fromNeighbours(
              new VectorAndDerivative(
                  laggedDiagonal(filter.multiplier(lambda)),
                  slopeOf(at -> laggedDiagonal(filter.factorise(at)))));
    }
    return diagonals;
  }

  private Entries entries() {
    if (entries == null) {
      MultiplierEntries needed = new MultiplierEntries(weights, derivatives);
      SparseMatrix value = needed.of(filter.multiplier(lambda), weights, lambda);
      double[] slope = slopeOf(at -> needed.of(filter.factorise(at), weights, at).value());
      entries = new Entries(needed, value, value.withValues(slope));
    }
    return entries;
  }

  /** The derivative by λ, from four points. */
  private double[] slopeOf(DoubleFunction<double[]> function) {
    double step = STEP * filter.distanceToSingularity(lambda);
    double[] slope = new double[0];
    for (int k : new int[] {-2, -1, 1, 2}) {
      double weight = Math.abs(k) == 1 ? 8.0 * k : -k / 2.0;
      double[] value = function.apply(lambda + k * step);
      slope = slope.length == 0 ? new double[value.length] : slope;
      Vectors.addScaled(slope, weight / (12 * step), value);
    }
    return slope;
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
