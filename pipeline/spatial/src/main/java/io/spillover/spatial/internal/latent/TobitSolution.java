package io.spillover.spatial.internal.latent;

import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The maximum of a Tobit likelihood at a given censoring point or threshold.
 *
 * @param estimates β and σ², with the inverse of their observed information
 * @param latentLogLikelihood with the density of v in the uncensored rows
 * @param logLikelihood with that of y
 */
public record TobitSolution(
    Coefficients estimates, double latentLogLikelihood, double logLikelihood, boolean converged) {
  /** Residuals under this share of the latent values' length are rounding. */
  private static final double EXACT_FIT = 1e-12;

  /** Refuses latent values that leave no residuals on the terms. */
  public static void requireVariance(double[] latent, double[] residuals) {
    if (!(Vectors.norm(residuals) > EXACT_FIT * Vectors.norm(latent))) {
      throw new EstimationException(
          "The response follows exactly from the terms, so there is no residual variance to give"
              + " standard errors. Drop any term that restates the response.");
    }
  }

  public static TobitSolution of(QrDecomposition basis, double[] response, ObservationRule rule) {
    int n = response.length;
    int p = basis.size();
    double[] uncensored = Arrays.stream(response).map(y -> rule.censored(y) ? 0 : 1).toArray();
    double[] latent = Arrays.stream(response).map(rule::latent).toArray();
    // With v = Q·a + scale·u, the index is Q·g − t·u, where t = scale/σ and g = Rβ/σ − a/σ.
    double[] rest = latent.clone();
    double[] leastSquares = Vectors.removeProjection(rest, basis.columns());
    requireVariance(latent, rest);
    double scale = Vectors.norm(rest) / Math.sqrt(n);
    double length = Math.sqrt(n + 1.0);
    List<double[]> columns = new ArrayList<>();
    basis.columns().forEach(q -> columns.add(Arrays.copyOf(q, n + 1)));
    double[] last = Vectors.joined(Vectors.scaled(-1 / scale, rest), new double[] {1});
    columns.add(Vectors.scaled(1 / length, last));
    QrDecomposition extended =
        new QrDecomposition(columns, new CholeskyFactor(CommonOps_DDRM.identity(p + 1)));
    NewtonRaphson newton =
        new NewtonRaphson(extended, new double[n + 1], NewtonRaphson.MAX_ITERATIONS);
    NewtonRaphson.Result maximum =
        newton.maximise(
            new TobitLikelihood(uncensored), Vectors.moved(new double[p + 1], p, length));

    double lastCoordinate = maximum.coordinates()[p];
    double sigma = scale * length / lastCoordinate;
    double[] shift = Vectors.scaled(sigma, Arrays.copyOf(maximum.coordinates(), p));
    double[] beta = basis.coefficients(Vectors.plus(leastSquares, 1, shift));
    CholeskyFactor information = newton.observedInformation();
    Coefficients estimates =
        new Coefficients(
            Vectors.joined(beta, new double[] {sigma * sigma}),
            g -> {
              double[] byBeta = basis.root().solve(Arrays.copyOf(g, p));
              double byLast =
                  -(Vectors.dot(byBeta, shift) + 2 * g[p] * sigma * sigma) / lastCoordinate;
              return information.solve(
                  Vectors.joined(Vectors.scaled(sigma, byBeta), new double[] {byLast}));
            });
    double value = maximum.value() - Arrays.stream(uncensored).sum() * Math.log(scale);
    double jacobian = rule.link() == ResponseLink.CENSORED ? 0 : -Vectors.dot(uncensored, latent);
    return new TobitSolution(estimates, value, value + jacobian, maximum.converged());
  }
}
