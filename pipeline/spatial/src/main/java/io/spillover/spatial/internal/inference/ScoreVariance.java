package io.spillover.spatial.internal.inference;

import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The meat of a sandwich estimator: the variance M = Σ sᵢ·sⱼ′ of summed scores, over the pairs of
 * rows that share a cluster or are near each other.
 *
 * <p>Unless the rows fall into disjoint clusters, a direction may have a negative variance. It then
 * gets its variance within finer groups that are disjoint: dyads, the cells of two-way clusters, or
 * places. The usual repair, 0, would claim to know a combination of coefficients exactly.
 *
 * @param axes orthogonal vectors with M = Σ a·a′, one for each direction that varies
 * @param repaired whether some variance was negative
 */
public record ScoreVariance(List<double[]> axes, boolean repaired) {
  /** An eigenvalue under this share of the largest is rounding. */
  private static final double NEGLIGIBLE = 1e-13;

  /** From the sums within clusters, less those within the groups that they count twice. */
  static ScoreVariance ofDifference(DMatrixRMaj clusters, DMatrixRMaj overlap) {
    return of(CommonOps_DDRM.subtract(clusters, overlap, null), overlap);
  }

  /** From the sum over all pairs, and that over the finer groups which mends it. */
  static ScoreVariance of(DMatrixRMaj variance, DMatrixRMaj overlap) {
    int size = variance.numRows;
    double least =
        NEGLIGIBLE * CommonOps_DDRM.elementMaxAbs(CommonOps_DDRM.add(variance, overlap, null));
    var solver = DecompositionFactory_DDRM.eig(size, true, true);
    if (!Double.isFinite(Vectors.maxAbs(variance.data))
        || !Interrupts.decompose(solver, variance)) {
      throw new EstimationException(
          "The residuals are too extreme to give robust standard errors. Look for outliers, or"
              + " rescale.");
    }
    List<double[]> axes = new ArrayList<>();
    boolean repaired = false;
    for (int k = 0; k < size; k++) {
      DMatrixRMaj vector = solver.getEigenVector(k);
      double value = solver.getEigenvalue(k).real;
      if (value < -least) {
        repaired = true;
        value = CommonOps_DDRM.dot(vector, CommonOps_DDRM.mult(overlap, vector, null));
      }
      if (value > least) {
        axes.add(Vectors.scaled(Math.sqrt(value), vector.data));
      }
    }
    return new ScoreVariance(axes, repaired);
  }

  /** A vector whose squared length is g′Mg. */
  double[] root(double[] g) {
    return axes.stream().mapToDouble(axis -> Vectors.dot(axis, g)).toArray();
  }
}
