package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Fit;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.support.Interrupts;

/** The Cholesky factor of part of a fit's covariance, which constraints may have made singular. */
public final class CovarianceCholesky {
  /** A coefficient with less than this share of its variance left follows from the earlier ones. */
  private static final double DETERMINED = 1e-13;

  private CovarianceCholesky() {}

  /**
   * The rows of L with L·L′ = V at the given positions; 0 for a coefficient that has no variance.
   */
  public static double[][] of(Fit fit, int[] positions) {
    double[][] root = new double[positions.length][positions.length];
    for (int j = 0; j < positions.length; j++) {
      Interrupts.check();
      double variance = fit.covariance(positions[j], positions[j]);
      for (int k = 0; k < j && variance > 0; k++) {
        double rest = fit.covariance(positions[j], positions[k]) - Kernels.dot(root[j], root[k], k);
        root[j][k] = root[k][k] > 0 ? rest / root[k][k] : 0;
      }
      double own = variance - Kernels.dot(root[j], root[j], j);
      root[j][j] = own > DETERMINED * variance ? Math.sqrt(own) : 0;
    }
    return root;
  }
}
