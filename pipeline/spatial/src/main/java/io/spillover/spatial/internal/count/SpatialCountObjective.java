package io.spillover.spatial.internal.count;

import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import java.util.List;

/** What a count estimator minimises, as a function of the rows' log means. */
interface SpatialCountObjective {
  /**
   * The result of a minimisation over β.
   *
   * @param index the log means
   * @param value infinite if the means overflowed
   */
  record Descent(double[] coordinates, double[] index, double value, boolean converged) {
    static Descent overflowed(double[] coordinates) {
      return new Descent(coordinates, new double[0], Double.POSITIVE_INFINITY, false);
    }

    boolean finite() {
      return Double.isFinite(value);
    }
  }

  /**
   * The estimating equations Σ uᵢ·dᵢ = 0, with u = y − μ.
   *
   * @param directions the columns d
   * @param information the Cholesky factor of minus their expected derivative
   */
  record Equations(List<double[]> directions, CholeskyFactor information) {}

  /** Minimises within the span of a basis, from the given coordinates. */
  Descent descend(QrDecomposition basis, double[] start);

  /** The derivative by each row's log mean. */
  double[] gradient(double[] mean);

  /** For parameters by which the log means have the given derivatives. */
  Equations equations(List<double[]> derivatives, double[] mean);

  /** Whether there is at most one minimum in β. */
  boolean convex();

  /** A difference between values near this one that is only rounding. */
  double resolution(double value);
}
