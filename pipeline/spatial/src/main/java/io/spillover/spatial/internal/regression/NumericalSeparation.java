package io.spillover.spatial.internal.regression;

import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Detects numerical separation, which the exact check of the design cannot. It shows where a search
 * ends: some rows have lost all influence, and the others no longer determine the coefficients.
 */
public final class NumericalSeparation {

  /** With less information than this, a Newton step is the gradient's rounding, magnified. */
  private static final double VANISHED_INFORMATION = 1e-10;

  /** Terms are named if they make up this share of the direction in which the estimates diverge. */
  private static final double NAMED_SHARE = 0.05;

  private NumericalSeparation() {}

  /** Fails a likelihood's search that stalled because its maximum is flat to rounding. */
  static void refuse(Design design, QrDecomposition basis, NewtonRaphson.Result stalled) {
    double[] influence =
        Arrays.stream(stalled.index())
            .map(
                index ->
                    Math.sqrt(stalled.likelihood().expectedWeight(index) / VANISHED_INFORMATION))
            .toArray();
    List<String> names = undetermined(design, basis, influence);
    if (!names.isEmpty()) {
      throw new EstimationException(
          "Separation, to within rounding: only rows that are predicted all but perfectly bear on %s, so the likelihood is flat and there are no usable estimates. Drop or coarsen the terms named, or widen the window."
              .formatted(Messages.list(names)));
    }
  }

  /** The terms of a combination whose rows have a root-mean-square influence under 1, if any. */
  public static List<String> undetermined(
      Design design, QrDecomposition basis, double[] influence) {
    // The floor keeps the weighted columns independent, and the cap spares their precision.
    double[] weights =
        Arrays.stream(influence).map(w -> Math.max(1e-3, Math.min(1e3, w))).toArray();
    CholeskyFactor root =
        QrDecomposition.of(basis.columns().stream().map(q -> Vectors.product(q, weights)).toList())
            .root();
    double[] direction = weakest(root, basis.size());
    if (!(Vectors.norm(root.solve(direction)) > 1)) {
      return List.of();
    }
    double[] lengths = basis.lengthsOf(basis.coefficients(direction));
    return IntStream.range(0, lengths.length)
        .filter(j -> lengths[j] > NAMED_SHARE * Vectors.maxAbs(lengths))
        .mapToObj(design::name)
        .toList();
  }

  /** The unit eigenvector of L·L′ with the least eigenvalue, by inverse iteration. */
  private static double[] weakest(CholeskyFactor root, int size) {
    double[] direction = new double[size];
    Arrays.setAll(direction, j -> Math.sqrt(j + 2.0));
    for (int round = 0; round < 30; round++) {
      direction = root.solveNormalEquations(direction);
      direction = Vectors.scaled(1 / Vectors.norm(direction), direction);
    }
    return direction;
  }
}
