package io.spillover.spatial;

import io.spillover.spatial.CountSearch.Minimum;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Recognises separation that the geometry of the rows does not foretell. It shows where a search
 * ends: some rows have lost all influence, and the others no longer determine the coefficients.
 */
final class Runaway {
  /** A count's mean has vanished if it is under this share of the mean count. */
  private static final double VANISHED_MEAN = 1e-6;

  /** With less information than this, a Newton step is the gradient's rounding, magnified. */
  private static final double VANISHED_INFORMATION = 1e-10;

  /** Terms are named if they make up this share of the direction that runs off. */
  private static final double NAMED_SHARE = 0.05;

  private Runaway() {}

  /** The mean under which a row of counts has no influence left. */
  static double leastMean(Design design) {
    return VANISHED_MEAN * design.meanResponse();
  }

  /** Whether so few means are left that the parameters can match their counts one by one. */
  static boolean interpolates(Design design, double[] index) {
    double least = Math.log(leastMean(design));
    return Arrays.stream(index).filter(eta -> eta >= least).count() <= design.columns().size() + 1;
  }

  /**
   * Squared errors can gain by giving up on some rows, positive counts among them, and sending
   * their means to 0. Fails the fit if a combination of the terms then moves only those rows, after
   * the feedback or before it: in the second case ρ·β stays finite as ρ goes to 0 and β runs off.
   */
  static void refuse(LaggedCounts model, Minimum minimum, String objective) {
    Design design = model.design();
    double[] influence = Vectors.scaled(1 / leastMean(design), minimum.point().mean());
    int vanished = (int) Arrays.stream(influence).filter(share -> share < 1).count();
    if (vanished == 0) {
      return;
    }
    boolean interpolates = interpolates(design, minimum.point().descent().index());
    for (double rho : new double[] {0, minimum.point().rho()}) {
      List<String> names =
          interpolates
              ? design.names()
              : undetermined(design, model.at(rho, false).basis(), influence);
      if (!names.isEmpty()) {
        throw new UnfitException(
            "Separation: the %s is least where the means of %s go to 0, and the other rows cannot determine %s, so there are no usable estimates. Use count-fgnlls or poisson, drop or coarsen the terms named, or widen the window."
                .formatted(objective, Wording.count(vanished, "row"), Wording.list(names)));
      }
    }
  }

  /** Fails a likelihood's search that stalled because its maximum is flat to rounding. */
  static void refuse(Design design, Basis basis, Newton.Result stalled) {
    double[] influence =
        Arrays.stream(stalled.index())
            .map(
                index ->
                    Math.sqrt(stalled.likelihood().expectedWeight(index) / VANISHED_INFORMATION))
            .toArray();
    List<String> names = undetermined(design, basis, influence);
    if (!names.isEmpty()) {
      throw new UnfitException(
          "Separation, to within rounding: only rows that are predicted all but perfectly bear on %s, so the likelihood is flat and there are no usable estimates. Drop or coarsen the terms named, or widen the window."
              .formatted(Wording.list(names)));
    }
  }

  /** The terms of a combination whose rows have a root-mean-square influence under 1, if any. */
  private static List<String> undetermined(Design design, Basis basis, double[] influence) {
    // The floor keeps the weighted columns independent, and the cap spares their precision.
    double[] weights =
        Arrays.stream(influence).map(w -> Math.max(1e-3, Math.min(1e3, w))).toArray();
    Triangular root =
        Basis.of(basis.columns().stream().map(q -> Vectors.product(q, weights)).toList()).root();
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
  private static double[] weakest(Triangular root, int size) {
    double[] direction = new double[size];
    Arrays.setAll(direction, j -> Math.sqrt(j + 2.0));
    for (int round = 0; round < 30; round++) {
      direction = root.solveTransposed(root.solve(direction));
      direction = Vectors.scaled(1 / Vectors.norm(direction), direction);
    }
    return direction;
  }
}
