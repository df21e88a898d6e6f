package io.spillover.spatial.internal.count;

import io.spillover.spatial.internal.count.SpatialCountSearch.Minimum;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.regression.NumericalSeparation;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.Arrays;
import java.util.List;

/** Detects a minimum that is reached only as the means of some rows go to 0. */
final class SpatialCountSeparation {
  /** A count's mean has vanished if it is under this share of the mean count. */
  private static final double VANISHED_MEAN = 1e-6;

  private SpatialCountSeparation() {}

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
   * Squared errors can be reduced by sending the means of some rows to 0, even rows with positive
   * counts. Fails the fit if a combination of the terms then moves only those rows, with the
   * spatial multiplier or without it: in the second case ρ·β stays finite as ρ goes to 0 and β
   * diverges.
   */
  static void refuse(SpatialCountModel model, Minimum minimum, String objective) {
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
              : NumericalSeparation.undetermined(design, model.at(rho, false).basis(), influence);
      if (!names.isEmpty()) {
        throw new EstimationException(
            "Separation: the %s is least where the means of %s go to 0, and the other rows cannot determine %s, so there are no usable estimates. Use count-fgnlls or poisson, drop or coarsen the terms named, or widen the window."
                .formatted(objective, Messages.count(vanished, "row"), Messages.list(names)));
      }
    }
  }
}
