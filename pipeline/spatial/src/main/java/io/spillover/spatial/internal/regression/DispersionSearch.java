package io.spillover.spatial.internal.regression;

import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.stats.CountResponse;
import java.util.ArrayList;
import java.util.List;

/**
 * The joint maximum of the negative binomial likelihood, through its profile in τ = ln θ.
 *
 * <p>The profile can have several local maxima, even one at θ = ∞ beside a higher one inside. So a
 * grid brackets each maximum, Newton steps that stay in the bracket refine it, and the highest
 * wins.
 */
final class DispersionSearch {
  private static final int MAX_REFINEMENTS = 100;
  private static final double TOLERANCE = 1e-9;

  /** Small samples, whose profiles are the irregular ones, get a finer grid. */
  private static final int SMALL_SAMPLE = 5000;

  /** The grid starts at θ this many times the largest count; beyond, the profile is a parabola. */
  private static final double NEARLY_POISSON = 100;

  /** With θ this many times the largest count, the model is taken for Poisson. */
  private static final double POISSON = 1e8;

  /** The grid goes down to this θ, and further while the profile still rises. */
  private static final double GRID_END = 0.1;

  /**
   * The maximum, with the iterations of the whole search.
   *
   * @param dispersion 1/θ; 0 at the Poisson limit, where {@code stdError} is NaN
   */
  record Maximum(NewtonRaphson.Result result, double dispersion, double stdError) {}

  /** The best β at one τ, with the profile's derivatives in τ and the information in θ alone. */
  private record Point(
      double tau,
      NewtonRaphson.Result result,
      double slope,
      double curvature,
      double information) {}

  private final QrDecomposition basis;
  private final NewtonRaphson newton;
  private final CountResponse counts;
  private final NewtonRaphson.Result poisson;
  private int iterations;
  private boolean converged;

  DispersionSearch(Glm glm, QrDecomposition basis, CountResponse counts) {
    this.basis = basis;
    this.counts = counts;
    newton = glm.search(basis);
    poisson = newton.maximise(new PoissonLikelihood(counts), glm.commonLogRate());
    iterations = poisson.iterations();
    converged = poisson.converged();
  }

  NewtonRaphson.Result poisson() {
    return poisson;
  }

  Maximum maximum() {
    NewtonRaphson.Result best = poisson;
    double dispersion = 0;
    double stdError = Double.NaN;
    for (Point candidate : localMaxima()) {
      if (candidate.result().logLikelihood() > best.logLikelihood()) {
        best = candidate.result();
        dispersion = Math.exp(-candidate.tau());
        // The delta method: d(1/θ) = −dθ/θ².
        stdError = dispersion * dispersion / Math.sqrt(candidate.information());
      }
    }
    NewtonRaphson.Result whole =
        new NewtonRaphson.Result(
            best.likelihood(),
            best.coordinates(),
            best.index(),
            best.value(),
            iterations,
            converged);
    return new Maximum(whole, dispersion, stdError);
  }

  private List<Point> localMaxima() {
    double stride = Math.log(counts.values().length <= SMALL_SAMPLE ? 3 : 20);
    double scale = Math.max(1, counts.largest());
    List<Point> localMaxima = new ArrayList<>();
    Point above = at(Math.log(NEARLY_POISSON * scale), poisson);
    if (above.slope() > 0 && isOverdispersed()) {
      Point limit = at(Math.log(POISSON * scale), poisson);
      if (limit.slope() <= 0) {
        localMaxima.add(refine(above, limit));
      }
    }
    while (above.tau() > Math.log(GRID_END) || above.slope() <= 0) {
      Point below = at(above.tau() - stride, above.result());
      if (below.slope() > 0 && above.slope() <= 0) {
        localMaxima.add(refine(below, above));
      }
      above = below;
    }
    return localMaxima;
  }

  /** At the Poisson fit, the profile's slope in 1/θ is ½·Σ (y − μ)² − y. */
  private boolean isOverdispersed() {
    double sum = 0;
    for (int i = 0; i < counts.values().length; i++) {
      double y = counts.values()[i];
      sum += Math.pow(y - Math.exp(poisson.index()[i]), 2) - y;
    }
    return sum > 0;
  }

  private Point refine(Point rising, Point falling) {
    double low = rising.tau();
    double high = falling.tau();
    Point point =
        rising.result().logLikelihood() > falling.result().logLikelihood() ? rising : falling;
    for (int round = 0; round < MAX_REFINEMENTS; round++) {
      double step = -point.slope() / point.curvature();
      if ((point.curvature() < 0 && Math.abs(step) < TOLERANCE) || high - low < TOLERANCE) {
        converged &= point.result().converged();
        return point;
      }
      double next = point.tau() + step;
      point = at(next > low && next < high ? next : (low + high) / 2, point.result());
      if (point.slope() > 0) {
        low = point.tau();
      } else {
        high = point.tau();
      }
    }
    converged = false;
    return point;
  }

  private Point at(double tau, NewtonRaphson.Result start) {
    double theta = Math.exp(tau);
    var likelihood = new NegativeBinomialLikelihood(counts, theta);
    NewtonRaphson.Result result = newton.maximise(likelihood, start.coordinates());
    iterations += result.iterations();
    var inTheta = likelihood.inTheta(result.index());
    // Letting β follow θ flattens the profile by m′H⁻¹m, with m the mixed derivatives.
    double[] whitened = newton.observedInformation().solve(basis.coordinates(inTheta.mixed()));
    double slope = theta * inTheta.score();
    double curvature =
        slope + theta * theta * (Vectors.dot(whitened, whitened) - inTheta.information());
    return new Point(tau, result, slope, curvature, inTheta.information());
  }
}
