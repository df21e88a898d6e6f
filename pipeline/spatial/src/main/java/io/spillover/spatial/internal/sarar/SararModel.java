package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sarar.FeedbackImpacts.Feedback;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import io.spillover.spatial.internal.weights.JointFilter;
import io.spillover.spatial.internal.weights.ParameterSpace;
import io.spillover.spatial.internal.weights.SpatialFilter;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * y = Xβ + Σ λᵣ·Wᵣy + u with u = ρMu + ε, where the lags or the error process may be absent.
 * Parameters are in the order β, λ, ρ; Z = [X, Wy] and δ = (β, λ).
 *
 * @param panel removes the fixed effects that maximum likelihood absorbs, if there are any
 */
public record SararModel(
    Design design,
    List<SpatialProcess> lags,
    @Nullable SpatialProcess error,
    @Nullable Panel panel) {

  /** With at most one lag. */
  public SararModel(Design design, @Nullable SpatialProcess lag, @Nullable SpatialProcess error) {
    this(design, Stream.ofNullable(lag).toList(), error, null);
  }

  /** With the processes for which the slices have weights; there must be one. */
  static SararModel of(
      Sample sample, int otherParameters, @Nullable Panel panel, Design.Option... options) {
    List<SpatialProcess> lags = SpatialProcess.lags(sample);
    SpatialProcess error = SpatialProcess.of(SpatialProcess.ERROR, sample, Slice::errorWeights);
    int processes = lags.size() + (error == null ? 0 : 1);
    Design design =
        panel == null
            ? new Design(sample, processes + otherParameters, options)
            : panel.estimableDesign(processes + otherParameters, options);
    if (processes == 0) {
      throw new EstimationException(
          "A SARAR model needs weights, error_weights or both. Give it some, or use ols.");
    }
    design.requireVaryingResponse();
    return new SararModel(design, lags, error, panel);
  }

  /** The number of columns of X, which is also the position of the first spatial coefficient. */
  int width() {
    return design.columns().size();
  }

  List<SpatialProcess> processes() {
    return Stream.concat(lags.stream(), Stream.ofNullable(error)).toList();
  }

  boolean hasSeveralLags() {
    return lags.size() > 1;
  }

  /** The range of one process's coefficient. Several lags have only a joint one. */
  ParameterSpace range(int process) {
    return hasSeveralLags() && process < lags.size()
        ? ParameterSpace.ALL
        : processes().get(process).range();
  }

  /** The weights of each lag, in one of the periods that have rows. */
  List<Weights> lagWeights(int period) {
    return lags.stream().map(lag -> lag.periods().get(period)).toList();
  }

  /** The lags of the last period. */
  List<Feedback> feedback() {
    return IntStream.range(0, lags.size())
        .mapToObj(r -> new Feedback(width() + r, WeightMatrices.matrix(lags.get(r).last())))
        .toList();
  }

  /** (I − Σ λᵣ·Wᵣ)⁻¹ in one of the periods that have rows. */
  SpatialMultiplier multiplier(int period, double[] parameters) {
    if (hasSeveralLags()) {
      return JointFilter.of(lagWeights(period)).stableMultiplier(lambdas(parameters));
    }
    Weights weights = processes().get(0).periods().get(period);
    return lags.isEmpty()
        ? SpatialFilter.of(WeightMatrices.withoutLinks(weights.size())).multiplier(0)
        : SpatialFilter.of(weights).multiplier(parameters[width()]);
  }

  SpatialMultiplier lastMultiplier(double[] parameters) {
    return multiplier(processes().get(0).periods().size() - 1, parameters);
  }

  /** The number of independent errors. */
  int degrees() {
    return panel == null ? design.rows() : panel.degrees();
  }

  /** A stacked column without the panel's effects. */
  double[] transformed(double[] column) {
    return panel == null ? column : panel.transformed(column);
  }

  List<String> names() {
    return Stream.concat(design.names().stream(), processes().stream().map(SpatialProcess::name))
        .toList();
  }

  /** The columns of Z. */
  List<double[]> regressors() {
    List<double[]> columns = new ArrayList<>(design.columns());
    lags.forEach(lag -> columns.add(design.within(lag.times(design.whole().response()))));
    return columns;
  }

  double[] lambdas(double[] parameters) {
    return Arrays.copyOfRange(parameters, width(), width() + lags.size());
  }

  double rho(double[] parameters) {
    return error == null ? 0 : parameters[width() + lags.size()];
  }

  /** Whether there is one lag and an error process, and they have the same weights. */
  boolean sharesWeights() {
    return lags.size() == 1 && error != null && lags.get(0).stacked().equals(error.stacked());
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
    for (int r = 0; r < lags.size(); r++) {
      if (!(basis.relativePivot(width() + r) > Collinearity.TOLERANCE)) {
        throw new EstimationException(
            "The spatial lag of %s is %s, so %s is not identified. Drop any term that restates the lag, or use other weights."
                .formatted(
                    name, inTermsOf(basis, width() + r, "collinear with "), lags.get(r).name()));
      }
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
