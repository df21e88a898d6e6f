package io.spillover.spatial;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Two-stage least squares on Z* = (I − ρM)Z. With Ẑ the projection of Z* on the instruments, it
 * holds Ẑ = U·R with orthonormal U, so that δ̂ − δ = R⁻¹U′ε.
 */
final class TwoStage {
  private final SararModel model;
  private final Span instruments;
  private final double rho;
  private final List<double[]> regressors;
  private final Basis projected;

  TwoStage(SararModel model, Instruments given, double rho) {
    this.model = model;
    this.rho = rho;
    instruments = given.span();
    regressors = model.regressors().stream().map(z -> model.whitened(rho, z)).toList();
    projected = Basis.of(regressors.stream().map(instruments::coordinates).toList());
    for (int j = 0; j < regressors.size(); j++) {
      double share = projected.length(j) / Vectors.norm(regressors.get(j));
      if (j >= instruments.size() || !(projected.novelty(j) * share > Collinearity.TOLERANCE)) {
        throw unidentified(given, j);
      }
    }
  }

  private UnfitException unidentified(Instruments given, int column) {
    List<String> names = model.names();
    List<String> endogenous = IntStream.of(given.endogenous()).mapToObj(names::get).toList();
    String cause =
        given.excluded() < endogenous.size()
            ? "there are %s for %s"
                .formatted(
                    Wording.count(given.excluded(), "independent excluded instrument"),
                    Wording.count(endogenous.size(), "endogenous term"))
            : "the instruments cannot tell " + names.get(column) + " from the other terms";
    return new UnfitException(
        "The model is not identified in %s: %s. Add instruments, or an exogenous regressor that varies between neighbours."
            .formatted(endogenous.isEmpty() ? names.get(column) : Wording.list(endogenous), cause));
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

  /** Returns Z*′v. */
  double[] crossed(double[] v) {
    return regressors.stream().mapToDouble(z -> Vectors.dot(z, v)).toArray();
  }

  int size() {
    return regressors.size();
  }
}
