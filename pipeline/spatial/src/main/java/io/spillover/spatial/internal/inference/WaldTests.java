package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Statistic;
import io.spillover.spatial.Restriction;
import io.spillover.spatial.WaldTest;
import io.spillover.spatial.internal.design.Restrictions;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Carries out a {@link WaldTest} on a finished fit. */
public final class WaldTests {

  private WaldTests() {}

  public static Fit apply(WaldTest test, Fit fit) {
    if (fit.coefficients().isEmpty()) {
      return fit;
    }
    List<Statistic> statistics = new ArrayList<>(fit.statistics());
    String message = fit.message();
    try {
      statistics.addAll(statistic(test, fit).statistics(":" + test.name()));
    } catch (EstimationException untestable) {
      message = (message + " " + untestable.getMessage()).strip();
    }
    return new Fit(
        fit.status(),
        message,
        fit.coefficients(),
        fit.covariance(),
        List.copyOf(statistics),
        fit.impacts(),
        fit.predictions(),
        fit.posterior());
  }

  private static WaldStatistic statistic(WaldTest test, Fit fit) {
    List<String> terms =
        test.restrictions().stream()
            .flatMap(r -> r.multipliers().keySet().stream())
            .distinct()
            .toList();
    int[] positions = Fits.positions(fit, terms, "The test " + test.name());
    double[] values = Vectors.select(fit.values(), positions);
    List<double[]> root = List.of(Fits.covarianceRoot(fit, positions));
    if (Arrays.stream(positions).anyMatch(j -> !Double.isFinite(fit.covariance(j, j)))) {
      throw untestable(test, "one of its terms has no standard error");
    }
    double[] stdErrors = root.stream().mapToDouble(Vectors::norm).toArray();
    WaldStatistic wald = new WaldStatistic();
    for (Restriction restriction : test.restrictions()) {
      double[] row = Restrictions.row(restriction, terms);
      double[] rootRow = Vectors.combine(root, row, positions.length);
      // What a constraint of the model cancels is 0, not rounding.
      boolean imposed =
          Vectors.norm(rootRow) < 1e-7 * Vectors.norm(Vectors.product(row, stdErrors));
      wald.add(
          Vectors.dot(row, values) - restriction.constant(),
          Vectors.norm(Vectors.product(row, values)),
          imposed ? new double[positions.length] : rootRow);
    }
    if (!wald.testable()) {
      throw untestable(
          test,
          "its restrictions contradict each other, or the model's constraints already settle them");
    }
    return wald;
  }

  private static EstimationException untestable(WaldTest test, String reason) {
    return new EstimationException("The test " + test.name() + " was not made: " + reason + ".");
  }
}
