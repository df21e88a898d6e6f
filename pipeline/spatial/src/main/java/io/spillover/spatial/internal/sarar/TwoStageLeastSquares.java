package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.Sandwich;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Two-stage least squares on Z* = (I − ρM)Z. With Ẑ the projection of Z* on the instruments, it
 * holds Ẑ = U·R with orthonormal U, so that δ̂ − δ = R⁻¹U′ε.
 */
final class TwoStageLeastSquares {
  private final SararModel model;
  private final OrthonormalBasis instruments;
  private final double rho;
  private final List<double[]> regressors;
  private final QrDecomposition projected;

  TwoStageLeastSquares(SararModel model, Instruments given, double rho) {
    this.model = model;
    this.rho = rho;
    instruments = given.span();
    regressors = model.regressors().stream().map(z -> model.whitened(rho, z)).toList();
    projected = QrDecomposition.of(regressors.stream().map(instruments::coordinates).toList());
    for (int j = 0; j < regressors.size(); j++) {
      double share = projected.length(j) / Vectors.norm(regressors.get(j));
      if (j >= instruments.size()
          || !(projected.relativePivot(j) * share > Collinearity.TOLERANCE)) {
        throw unidentified(given, j);
      }
    }
  }

  private EstimationException unidentified(Instruments given, int column) {
    List<String> names = model.names();
    List<String> endogenous = IntStream.of(given.endogenous()).mapToObj(names::get).toList();
    String cause =
        given.excluded() < endogenous.size()
            ? "there are %s for %s"
                .formatted(
                    Messages.count(given.excluded(), "independent excluded instrument"),
                    Messages.count(endogenous.size(), "endogenous term"))
            : "the instruments cannot tell " + names.get(column) + " from the other terms";
    return new EstimationException(
        "The model is not identified in %s: %s. Add instruments, or an exogenous regressor that varies between neighbours."
            .formatted(
                endogenous.isEmpty() ? names.get(column) : Messages.list(endogenous), cause));
  }

  double[] estimate() {
    double[] response = model.whitened(rho, model.design().response());
    return projected.coefficients(projected.coordinates(instruments.coordinates(response)));
  }

  /** Returns U·R′⁻¹·g: how much each row's error moves g′δ̂. */
  double[] influence(double[] g) {
    double[] inInstruments =
        Vectors.combine(projected.columns(), projected.root().solve(g), instruments.size());
    return Vectors.combine(instruments.columns(), inInstruments, model.design().rows());
  }

  /** Starts a fit with the sandwich around (Ẑ′Ẑ)⁻¹, whose scores are U times the residuals. */
  FitBuilder report(Sandwich sandwich, double[] delta, double[] residuals, double[] index) {
    List<double[]> orthonormal =
        projected.columns().stream()
            .map(u -> Vectors.combine(instruments.columns(), u, residuals.length))
            .toList();
    return sandwich.report(
        model.names(),
        new Coefficients(delta, projected.root()::solve),
        orthonormal,
        residuals,
        index);
  }

  /** Returns Z*′v. */
  double[] crossed(double[] v) {
    return regressors.stream().mapToDouble(z -> Vectors.dot(z, v)).toArray();
  }

  int absorbedRank() {
    return model.design().absorbedRank();
  }

  int size() {
    return regressors.size();
  }
}
