package io.spillover.spatial;

import java.util.List;

/**
 * Half the Poisson deviance, whose minimum is least squares weighted by 1/μ at its own solution.
 */
final class QuasiPoisson implements CountObjective {
  private static final int MAX_ITERATIONS = 100;

  private final LaggedCounts model;
  private final Likelihood likelihood;

  QuasiPoisson(LaggedCounts model) {
    this.model = model;
    likelihood = new PoissonLikelihood(new Counts(model.design().response()));
  }

  Likelihood likelihood() {
    return likelihood;
  }

  @Override
  public Descent descend(Basis basis, double[] start) {
    return descend(basis, start, MAX_ITERATIONS);
  }

  Descent descend(Basis basis, double[] start, int iterations) {
    try {
      Newton.Result end = new Newton(basis, model.offset(), iterations).maximise(likelihood, start);
      return new Descent(end.coordinates(), end.index(), -end.value(), end.converged());
    } catch (UnfitException tooExtreme) {
      // Another ρ may do; the search fails only if none does.
      return Descent.overflowed(start);
    }
  }

  @Override
  public double[] gradient(double[] mean) {
    return Vectors.plus(mean, -1, model.design().response());
  }

  @Override
  public Equations equations(List<double[]> derivatives, double[] mean) {
    return new Equations(derivatives, Triangular.ofCrossProduct(derivatives, mean));
  }

  @Override
  public boolean convex() {
    return true;
  }

  @Override
  public double resolution(double value) {
    return 1e-11 * value;
  }
}
