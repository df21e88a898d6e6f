package io.spillover.examples;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import java.util.List;
import java.util.Locale;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * An estimator written outside the library: ridge regression, β = H·y with H = (X′X + kI)⁻¹X′. Its
 * covariance is σ²HH′, with σ² = e′e/(n − p). The penalty k applies to every column.
 */
public record RidgeRegression(double penalty) implements Estimator {
  @Override
  public Fit fit(Sample sample) {
    if (sample.errors() != Sample.Errors.DEFAULT
        || sample.slices().stream().anyMatch(Slice::hasExposure)) {
      return Fit.without(
          Fit.Status.FAILED,
          "Ridge regression has no robust standard errors and takes no exposure. Drop that"
              + " option.");
    }
    Sample.DesignMatrix design;
    try {
      design = sample.designMatrix();
    } catch (IllegalArgumentException unsuitable) {
      return Fit.without(Fit.Status.FAILED, String.valueOf(unsuitable.getMessage()));
    }
    RealMatrix x =
        MatrixUtils.createRealMatrix(design.columns().toArray(double[][]::new)).transpose();
    RealMatrix ridge =
        MatrixUtils.createRealIdentityMatrix(x.getColumnDimension()).scalarMultiply(penalty);
    DecompositionSolver solver = new LUDecomposition(x.transposeMultiply(x).add(ridge)).getSolver();
    if (!solver.isNonSingular()) {
      return Fit.without(Fit.Status.FAILED, "The terms are collinear. Raise the penalty.");
    }
    RealMatrix h = solver.solve(x.transpose());
    RealVector y = MatrixUtils.createRealVector(design.response());
    RealVector beta = h.operate(y);
    RealVector residuals = y.subtract(x.operate(beta));
    double variance =
        residuals.dotProduct(residuals) / (x.getRowDimension() - x.getColumnDimension());
    return Fit.of(
        design.names(),
        beta.toArray(),
        h.multiplyTransposed(h).scalarMultiply(variance).getData(),
        sample.level());
  }

  public static void main(String[] arguments) {
    Regressor x = new Regressor("x", Regressor.Role.OWN);
    Rows rows = Rows.ofUnits(List.of("A", "B", "C", "D", "E"));
    Slice slice =
        Slice.builder("all", rows, new double[] {1, 3, 2, 5, 4})
            .values(x, new double[] {-2, -1, 0, 1, 2})
            .build();
    List<Term> terms = List.of(Term.INTERCEPT, new Term("x", List.of(x)));
    Sample sample = new Sample("y", terms, List.of(slice), 0.95, 1);
    for (int penalty : new int[] {0, 10}) {
      Estimate slope = new RidgeRegression(penalty).fit(sample).coefficient("x");
      System.out.printf(
          Locale.ROOT,
          "penalty %d: slope %.4f, standard error %.4f%n",
          penalty,
          slope.value(),
          slope.stdError());
    }
  }
}
