package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Fit.Prediction;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.SparseRowProduct;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sparse.AssemblyTree;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.sparse.SelectedInverse;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Workers;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Kelejian and Prucha's predictors for one period. With A = I − λW, B = I − ρM and C = BA, y has
 * mean μ = A⁻¹Xβ and covariance σ²(C′C)⁻¹, and each predictor is a normal conditional mean.
 */
final class SararPredictors {
  /** The largest relative error in solving with C′C at which {@code limited} is still given. */
  private static final double TOLERANCE = 1e-6;

  private final double[] response;
  private final Weights weights;
  private final SparseMatrix lagFilter;
  private final SparseMatrix errorFilter;
  private final double lambda;

  /**
   * A process that the model lacks is given as weights without links. Several lags are given as
   * their sum Σ λᵣ·Wᵣ, with λ = 1.
   */
  SararPredictors(
      double[] response, Weights weights, double lambda, Weights errorWeights, double rho) {
    this.response = response;
    this.weights = weights;
    this.lambda = lambda;
    lagFilter = WeightMatrices.matrix(weights).filter(lambda);
    errorFilter = WeightMatrices.matrix(errorWeights).filter(rho);
  }

  /** All five; or four, if {@code limited} is not wanted or a note says why it is left out. */
  List<Prediction> all(double[] xb, double[] reduced, boolean withLimited, Consumer<String> notes) {
    double[] naive = Vectors.plus(xb, lambda, weights.times(response));
    double[] residual = Vectors.plus(response, -1, reduced);
    List<Prediction> predictions = new ArrayList<>();
    predictions.add(new Prediction("reduced", reduced));
    try {
      if (withLimited) {
        predictions.add(new Prediction("limited", limited(naive, weights.times(residual))));
      }
    } catch (EstimationException unaffordable) {
      notes.accept("The limited predictor is left out. " + unaffordable.getMessage());
    }
    predictions.add(new Prediction("full", full(residual)));
    predictions.add(new Prediction("naive", naive));
    predictions.add(new Prediction("xb", xb));
    return predictions;
  }

  /** E(y_i | all other y) = y_i − [C′C(y − μ)]_i / [C′C]_ii. */
  private double[] full(double[] residual) {
    double[] weighted = timesPrecision(residual);
    double[] precision = new double[response.length];
    SparseRowProduct row = new SparseRowProduct(errorFilter, lagFilter);
    for (int i = 0; i < precision.length; i++) {
      for (int k = row.compute(i) - 1; k >= 0; k--) {
        int j = row.column(k);
        precision[j] += row.get(j) * row.get(j);
      }
    }
    double[] full = new double[response.length];
    Arrays.setAll(full, i -> response[i] - weighted[i] / precision[i]);
    return full;
  }

  private double[] timesPrecision(double[] x) {
    double[] filtered = errorFilter.times(lagFilter.times(x));
    return lagFilter.transpose().times(errorFilter.transpose().times(filtered));
  }

  /**
   * E(y_i | w_i·y) = naive_i + cov(u_i, w_i·y)/var(w_i·y)·w_i(y − μ). Since u_i = y_i − λ·w_i·y −
   * x_i·β, the ratio is cov(y_i, w_i·y)/var(w_i·y) − λ, which needs covariances among a unit and
   * its neighbours only.
   */
  private double[] limited(double[] naive, double[] laggedResidual) {
    if (weights.links() == 0) {
      return naive;
    }
    double[] limited = naive.clone();
    SparseRowProduct withLag =
        new SparseRowProduct(WeightMatrices.matrix(weights), nearbyCovariances());
    for (int i = 0; i < limited.length; i++) {
      withLag.compute(i);
      double variance = 0;
      for (int link = weights.rowStart(i); link < weights.rowStart(i + 1); link++) {
        variance += weights.weight(link) * withLag.get(weights.column(link));
      }
      if (variance > 0) {
        limited[i] += (withLag.get(i) / variance - lambda) * laggedResidual[i];
      }
    }
    return limited;
  }

  /** (C′C)⁻¹ on the pattern of A′A, once a trial solve has shown that it can be trusted. */
  private SparseMatrix nearbyCovariances() {
    double[] trial = timesPrecision(Vectors.filled(response.length, 1));
    MultifrontalFactor factor =
        factoredPrecision()
            .filter(f -> Arrays.stream(f.solve(trial)).allMatch(x -> Math.abs(x - 1) < TOLERANCE))
            .orElseThrow(
                () ->
                    new EstimationException(
                        "So near the edge of a spatial coefficient's range, rounding would spoil"
                            + " it."));
    return SelectedInverse.of(factor, lagFilter.gram(), Workers.ONE);
  }

  private Optional<MultifrontalFactor> factoredPrecision() {
    SparseMatrix precision = errorFilter.times(lagFilter).gram();
    AssemblyTree fronts =
        AssemblyTree.of(AdjacencyGraph.of(precision)).orElseThrow(FillInException::new);
    return MultifrontalFactor.ofSymmetric(fronts, precision, Workers.ONE);
  }
}
