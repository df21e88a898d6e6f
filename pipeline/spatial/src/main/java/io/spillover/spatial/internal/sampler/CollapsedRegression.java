package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Priors;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * The regression of A·v on X with β integrated out. X is written as U·γ, with orthonormal U so
 * rotated that the γⱼ are independent a priori, with means mⱼ and variances tⱼ. They are also
 * independent given v.
 */
final class CollapsedRegression {
  private final QrDecomposition basis;
  private final List<double[]> rotations = new ArrayList<>();
  private final List<double[]> columns = new ArrayList<>();
  private final double[] priorMean;
  private final double[] priorVariance;
  private final int rows;

  CollapsedRegression(Design design, QrDecomposition basis, List<Priors.Gaussian> priors) {
    this.basis = basis;
    rows = design.rows();
    int p = basis.size();
    // With X = QR, the prior of Rβ has the covariance (R·√T)(R·√T)′.
    DMatrixRMaj root = CommonOps_DDRM.transpose(basis.root().lower(), null);
    double[] means = priors.stream().mapToDouble(Priors.Gaussian::mean).toArray();
    double[] centre = CommonOps_DDRM.mult(root, DMatrixRMaj.wrap(p, 1, means), null).data;
    CommonOps_DDRM.multCols(
        root, priors.stream().mapToDouble(prior -> Math.sqrt(prior.variance())).toArray());
    SingularValueDecomposition_F64<DMatrixRMaj> singular =
        DecompositionFactory_DDRM.svd(p, p, true, false, true);
    if (!Interrupts.decompose(singular, root)) {
      throw new EstimationException(
          "The terms differ too much in size for their priors. Rescale them.");
    }
    for (double[] rotation : singular.getU(null, true).get2DData()) {
      Interrupts.check();
      rotations.add(rotation);
      columns.add(Vectors.combine(basis.columns(), rotation, rows));
    }
    priorMean = rotations.stream().mapToDouble(rotation -> Vectors.dot(rotation, centre)).toArray();
    priorVariance = Arrays.stream(singular.getSingularValues(), 0, p).map(s -> s * s).toArray();
  }

  int size() {
    return columns.size();
  }

  double[] beta(double[] gamma) {
    return basis.coefficients(Vectors.combine(rotations, gamma, gamma.length));
  }

  /** Overwrites {@code target} with L·c − U·γ. */
  void residual(List<double[]> lags, double[] factors, double[] gamma, double[] target) {
    Arrays.fill(target, 0);
    double[][] all = Stream.concat(lags.stream(), columns.stream()).toArray(double[][]::new);
    double[] multiples = Vectors.joined(Vectors.scaled(-1, factors), gamma);
    Kernels.subtract(target, rows, all, multiples, 0, all.length);
  }

  Moments moments(List<double[]> lags) {
    return new Moments(lags);
  }

  /** The sufficient statistics of the columns L, which are v and its lags. Below, A·v = L·c. */
  final class Moments {
    private final double[][] along;
    private final double[][] unexplained;

    private Moments(List<double[]> lags) {
      along = new double[lags.size()][size()];
      for (int j = 0; j < size(); j++) {
        double[] products = Kernels.dots(columns.get(j), lags, rows);
        for (int k = 0; k < products.length; k++) {
          along[k][j] = products[k];
        }
      }
      unexplained = new double[lags.size()][lags.size()];
      for (int j = 0; j < lags.size(); j++) {
        for (int k = 0; k <= j; k++) {
          unexplained[j][k] =
              Kernels.dot(lags.get(j), lags.get(k), rows) - Vectors.dot(along[j], along[k]);
          unexplained[k][j] = unexplained[j][k];
        }
      }
    }

    /** The residual sum of squares of L·c on X. */
    double squares(double[] factors) {
      double sum = 0;
      for (int j = 0; j < factors.length; j++) {
        sum += factors[j] * Vectors.dot(unexplained[j], factors);
      }
      return sum;
    }

    private double coordinate(int j, double[] factors) {
      double sum = 0;
      for (int k = 0; k < factors.length; k++) {
        sum += factors[k] * along[k][j];
      }
      return sum;
    }

    /** The log-density of L·c, up to a constant. Its coordinate j has the variance σ² + tⱼ. */
    double logDensity(double[] factors, double variance) {
      double sum = squares(factors) / variance + (rows - size()) * Math.log(variance);
      for (int j = 0; j < size(); j++) {
        double gap = coordinate(j, factors) - priorMean[j];
        double totalVariance = variance + priorVariance[j];
        sum += gap * gap / totalVariance + Math.log(totalVariance);
      }
      return -sum / 2;
    }

    /** The conditional mean of γⱼ. */
    double mean(int j, double[] factors, double variance) {
      return (priorVariance[j] * coordinate(j, factors) + variance * priorMean[j])
          / (variance + priorVariance[j]);
    }

    /** The conditional standard deviation of γⱼ. */
    double stdDev(int j, double variance) {
      return Math.sqrt(variance * priorVariance[j] / (variance + priorVariance[j]));
    }
  }
}
