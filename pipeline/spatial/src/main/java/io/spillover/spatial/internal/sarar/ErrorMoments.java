package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.SparseRowProduct;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.weights.ParameterSpace;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrix2x2;
import org.ejml.dense.fixed.CommonOps_DDF2;
import org.jspecify.annotations.Nullable;

/**
 * The two quadratic moments E(ε′A_sε) = 0 that identify ρ in u = ρMu + ε.
 *
 * <p>A₂ = M. A₁ = (M′M − tI)/(1 + t²) with t = tr(M′M)/n, or under heteroskedasticity M′M without
 * its diagonal. B_s = A_s + A_s′. M′M is never stored.
 */
final class ErrorMoments {
  /** m(ρ) = g − G·(ρ, ρ²)′ at given residuals: for each moment, g and the row of G. */
  record Conditions(double[] constant, double[] linear, double[] quadratic) {
    double[] at(double rho) {
      double[] moments = new double[2];
      Arrays.setAll(moments, s -> constant[s] - (linear[s] + quadratic[s] * rho) * rho);
      return moments;
    }

    /** J = −dm/dρ. */
    double[] jacobian(double rho) {
      return new double[] {linear[0] + 2 * rho * quadratic[0], linear[1] + 2 * rho * quadratic[1]};
    }

    /**
     * The global minimum of the quartic m′Ωm over the range. Its slope −2J′Ωm is monotone between
     * the roots of its curvature, so bisection finds every stationary point.
     */
    double minimiser(DMatrix2x2 omega, ParameterSpace range) {
      // The lower end may be costly to find, and seldom matters.
      double unbounded = minimiserWithin(omega, range.unboundedBelow());
      return range.admits(unbounded) ? unbounded : minimiserWithin(omega, range);
    }

    private double minimiserWithin(DMatrix2x2 omega, ParameterSpace range) {
      double a = 6 * form(quadratic, omega, quadratic);
      double b = 6 * form(linear, omega, quadratic);
      double c = form(linear, omega, linear) - 2 * form(constant, omega, quadratic);
      double half = -(b + Math.copySign(Math.sqrt(b * b - 4 * a * c), b)) / 2;
      double[] knots =
          DoubleStream.of(-1e30, half / a, c / half, 0, 1e30)
              .filter(Double::isFinite)
              .map(range::clamp)
              .sorted()
              .toArray();
      double best = 0;
      for (int k = 1; k < knots.length; k++) {
        double low = knots[k - 1];
        double high = knots[k];
        for (int halving = 0; halving < 220; halving++) {
          double middle = (low + high) / 2;
          if (form(jacobian(middle), omega, at(middle)) > 0) {
            low = middle;
          } else {
            high = middle;
          }
        }
        best = form(at(low), omega, at(low)) < form(at(best), omega, at(best)) ? low : best;
      }
      return best;
    }
  }

  private final int size;
  private final SparseMatrix weights;
  private final SparseMatrix reverse;
  private final SparseMatrix symmetrised;
  private final double scale;
  private final double[] removed;
  private final double[] diagonal;
  // With equal variances, the traces at a variance of 1 serve every step.
  private final @Nullable DMatrix2x2 unitTraces;

  ErrorMoments(Weights errorWeights, boolean heteroskedastic) {
    size = errorWeights.size();
    weights = WeightMatrices.matrix(errorWeights);
    reverse = weights.transpose();
    symmetrised = weights.plus(1, reverse);
    double[] squares =
        reverse.withValues(Vectors.product(reverse.value(), reverse.value())).rowSums();
    double mean = SampleStatistics.mean(squares);
    scale = heteroskedastic ? 1 : 1 / (1 + mean * mean);
    removed = heteroskedastic ? squares : Vectors.filled(size, mean);
    diagonal = new double[size];
    Arrays.setAll(diagonal, i -> scale * (squares[i] - removed[i]));
    unitTraces = heteroskedastic ? null : sumTraces(Vectors.filled(size, 1));
  }

  static double form(double[] left, DMatrix2x2 matrix, double[] right) {
    return left[0] * (matrix.a11 * right[0] + matrix.a12 * right[1])
        + left[1] * (matrix.a21 * right[0] + matrix.a22 * right[1]);
  }

  /** The diagonal of A₁; that of A₂ is 0. */
  double[] diagonal() {
    return diagonal;
  }

  /** Whether A₁ is 0 but for rounding, as when each unit has one partner. */
  boolean firstIsEmpty() {
    double[] probe = new SplittableRandom(1).doubles(size).toArray();
    return Vectors.norm(times(probe)[0])
        <= 1e-12 * scale * Vectors.norm(Vectors.product(removed, probe));
  }

  /** Returns B₁x and B₂x. */
  double[][] times(double[] x) {
    double[] first = reverse.times(weights.times(x));
    Arrays.setAll(first, i -> 2 * scale * (first[i] - removed[i] * x[i]));
    return new double[][] {first, symmetrised.times(x)};
  }

  Conditions conditions(double[] residuals) {
    double[] lagged = weights.times(residuals);
    double[][] ofResiduals = times(residuals);
    double[][] ofLagged = times(lagged);
    Conditions conditions = new Conditions(new double[2], new double[2], new double[2]);
    for (int s = 0; s < 2; s++) {
      conditions.constant[s] = Vectors.dot(residuals, ofResiduals[s]) / (2 * size);
      conditions.linear[s] = Vectors.dot(residuals, ofLagged[s]) / size;
      conditions.quadratic[s] = -Vectors.dot(lagged, ofLagged[s]) / (2 * size);
    }
    return conditions;
  }

  /** Returns tr(B_r·Σ·B_s·Σ)/(2n) for the diagonal Σ of the given variances. */
  DMatrix2x2 traces(double[] variances) {
    if (unitTraces == null) {
      return sumTraces(variances);
    }
    DMatrix2x2 traces = new DMatrix2x2();
    CommonOps_DDF2.scale(variances[0] * variances[0], unitTraces, traces);
    return traces;
  }

  private DMatrix2x2 sumTraces(double[] variances) {
    DMatrix2x2 traces = new DMatrix2x2();
    SparseRowProduct gram = new SparseRowProduct(reverse, weights);
    for (int i = 0; i < size; i++) {
      double share = variances[i] / (2 * size);
      for (int k = gram.compute(i) - 1; k >= 0; k--) {
        int j = gram.column(k);
        double first = j == i ? 0 : 2 * scale * gram.get(j);
        traces.a11 += share * variances[j] * first * first;
      }
      traces.a11 += share * variances[i] * 4 * diagonal[i] * diagonal[i];
      for (int e = symmetrised.start()[i]; e < symmetrised.start()[i + 1]; e++) {
        int j = symmetrised.column()[e];
        double second = share * variances[j] * symmetrised.value()[e];
        traces.a12 += second * 2 * scale * gram.get(j);
        traces.a22 += second * symmetrised.value()[e];
      }
    }
    traces.a21 = traces.a12;
    return traces;
  }
}
