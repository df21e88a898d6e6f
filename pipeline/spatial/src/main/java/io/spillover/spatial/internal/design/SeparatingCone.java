package io.spillover.spatial.internal.design;

import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides whether a separating direction exists, by non-negative least squares.
 *
 * <p>Let aᵢ be row i at unit length times its side, a two-sided row giving both signs, and c the
 * sum of the one-sided aᵢ. Minimise the length of r = c + Σ λᵢ·aᵢ over λ ≥ 0. At the minimum every
 * aᵢ′r ≥ 0 and c′r = r′r. So r is a separating direction, unless it is 0; and then the rows cancel
 * with positive weights, which rules out any such direction. The active-set method of Lawson and
 * Hanson needs a few passes over the rows for each column.
 */
final class SeparatingCone {
  private static final int PASSES_PER_COLUMN = 100;

  private final QrDecomposition basis;
  private final int[] sides;
  private final double[] inverseLength;
  private final double[] total;

  /** The cosine within which a row counts as lying on the separating hyperplane. */
  private final double tolerance;

  private final List<double[]> active = new ArrayList<>();
  private final List<Double> multipliers = new ArrayList<>();

  private SeparatingCone(QrDecomposition basis, int[] sides) {
    this.basis = basis;
    this.sides = sides;
    double[] squares = new double[sides.length];
    basis.columns().forEach(q -> Vectors.addScaled(squares, 1, Vectors.product(q, q)));
    inverseLength = Arrays.stream(squares).map(s -> s > 0 ? 1 / Math.sqrt(s) : 0).toArray();
    double[] signs = new double[sides.length];
    Arrays.setAll(signs, i -> sides[i] * inverseLength[i]);
    total = basis.coordinates(signs);
    double relativePivot =
        IntStream.range(0, basis.size()).mapToDouble(basis::relativePivot).min().orElse(1);
    tolerance = 1e-11 + 1e-14 / relativePivot;
  }

  static boolean hasDirection(QrDecomposition basis, int[] sides) {
    return new SeparatingCone(basis, sides).search();
  }

  private boolean search() {
    double[] residual = total;
    for (int pass = 0; pass < PASSES_PER_COLUMN * basis.size(); pass++) {
      Interrupts.check();
      double length = Vectors.norm(residual);
      if (active.size() == basis.size() || length == 0) {
        return false;
      }
      double[] index = Vectors.combine(basis.columns(), residual, sides.length);
      int worst = -1;
      double violation = tolerance * length;
      double margin = 0;
      for (int i = 0; i < sides.length; i++) {
        double along = index[i] * inverseLength[i];
        double against = sides[i] == 0 ? Math.abs(along) : -sides[i] * along;
        margin = Math.max(margin, -against);
        if (against > violation) {
          violation = against;
          worst = i;
        }
      }
      if (worst < 0) {
        return margin > tolerance * length;
      }
      int row = worst;
      double factor = -Math.signum(index[row]) * inverseLength[row];
      active.add(basis.columns().stream().mapToDouble(q -> factor * q[row]).toArray());
      multipliers.add(0.0);
      residual = minimiseOverActive();
      // A direction d at unit length has |r| ≥ Σ aᵢ′d, which for orthonormal columns is at least 1.
      if (Vectors.norm(residual) < 0.5) {
        return false;
      }
    }
    throw new EstimationException(
        "The terms come too close to predicting the response perfectly to tell whether finite"
            + " estimates exist. Drop or coarsen terms, or widen the window.");
  }

  /** Moves λ towards the least-squares solution, releasing each row whose λ reaches 0. */
  private double[] minimiseOverActive() {
    while (true) {
      QrDecomposition span = QrDecomposition.of(active);
      double[] residual = total.clone();
      double[] goal =
          Vectors.scaled(-1, span.coefficients(Vectors.removeProjection(residual, span.columns())));
      int blocking = -1;
      double fraction = 1;
      for (int k = 0; k < goal.length; k++) {
        double reach = multipliers.get(k) / (multipliers.get(k) - goal[k]);
        if (goal[k] < 0 && reach <= fraction) {
          blocking = k;
          fraction = reach;
        }
      }
      for (int k = 0; k < goal.length; k++) {
        multipliers.set(k, Math.max(0, (1 - fraction) * multipliers.get(k) + fraction * goal[k]));
      }
      if (blocking < 0) {
        return residual;
      }
      active.remove(blocking);
      multipliers.remove(blocking);
    }
  }
}
