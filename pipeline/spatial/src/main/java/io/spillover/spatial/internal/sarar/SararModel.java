package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * y = Xβ + λWy + u with u = ρMu + ε, where either process may be absent. Parameters are in the
 * order β, λ, ρ; Z = [X, Wy] and δ = (β, λ).
 */
public record SararModel(
    Design design, @Nullable SpatialProcess lag, @Nullable SpatialProcess error) {
  /** With the processes for which the slices have weights; there must be one. */
  static SararModel of(Sample sample, int otherParameters) {
    SpatialProcess lag = SpatialProcess.of(SpatialProcess.LAG, sample, Slice::weights);
    SpatialProcess error = SpatialProcess.of(SpatialProcess.ERROR, sample, Slice::errorWeights);
    int processes = (lag == null ? 0 : 1) + (error == null ? 0 : 1);
    Design design = new Design(sample, processes + otherParameters);
    if (processes == 0) {
      throw new EstimationException(
          "A SARAR model needs weights, error_weights or both. Give it some, or use ols.");
    }
    design.requireVaryingResponse();
    return new SararModel(design, lag, error);
  }

  /** The number of columns of X, which is also the position of the first spatial coefficient. */
  int width() {
    return design.columns().size();
  }

  List<SpatialProcess> processes() {
    return Stream.of(lag, error).filter(Objects::nonNull).toList();
  }

  List<String> names() {
    return Stream.concat(design.names().stream(), processes().stream().map(SpatialProcess::name))
        .toList();
  }

  /** The columns of Z. */
  List<double[]> regressors() {
    List<double[]> columns = new ArrayList<>(design.columns());
    if (lag != null) {
      columns.add(design.within(lag.times(design.whole().response())));
    }
    return columns;
  }

  double lambda(double[] parameters) {
    return lag == null ? 0 : parameters[width()];
  }

  double rho(double[] parameters) {
    return error == null ? 0 : parameters[width() + (lag == null ? 0 : 1)];
  }

  /** Whether each spatial coefficient is inside its range. */
  boolean admits(double[] parameters) {
    return (lag == null || lag.range().admits(lambda(parameters)))
        && (error == null || error.range().admits(rho(parameters)));
  }

  /** Whether there are both processes and they have the same weights. */
  boolean sharesWeights() {
    return lag != null && error != null && lag.stacked().equals(error.stacked());
  }

  /** Returns u = y − Zδ. */
  double[] disturbances(double[] parameters) {
    return Vectors.plus(
        design.response(), -1, Vectors.combine(regressors(), parameters, design.rows()));
  }

  /** Returns (I − ρM)·x. */
  double[] whitened(double rho, double[] x) {
    return error == null ? x : error.filtered(rho, x);
  }

  /**
   * Refuses a Wy that repeats the terms, and a response that leaves no residual.
   *
   * @param response y, and {@code regressors} Z, or their coordinates in any orthonormal basis
   */
  void requireResidual(List<double[]> regressors, double[] response) {
    List<double[]> columns = new ArrayList<>(regressors);
    columns.add(response);
    QrDecomposition basis = QrDecomposition.of(columns);
    String name = design.sample().response();
    if (lag != null && !(basis.relativePivot(width()) > Collinearity.TOLERANCE)) {
      throw new EstimationException(
          "The spatial lag of %s is %s, so %s is not identified. Drop any term that restates the lag, or use other weights."
              .formatted(name, inTermsOf(basis, width(), "collinear with "), lag.name()));
    }
    if (!(basis.relativePivot(regressors.size()) > 1e-13)) {
      throw new EstimationException(
          "The response %s is %s, so there is no residual variance and the model is not identified. Drop any term that restates the response, and avoid weights that link all units alike."
              .formatted(name, inTermsOf(basis, regressors.size(), "given exactly by ")));
    }
  }

  private String inTermsOf(QrDecomposition basis, int column, String relation) {
    List<String> others = Collinearity.contributors(names()::get, basis.contributions(column));
    return others.isEmpty() ? "0 in every row" : relation + Messages.list(others);
  }
}
