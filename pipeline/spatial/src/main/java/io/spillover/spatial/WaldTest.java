package io.spillover.spatial;

import io.spillover.spatial.Fit.Statistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A named hypothesis that some linear restrictions all hold, to be tested on any fit. */
public record WaldTest(String name, List<Restriction> restrictions) {
  public WaldTest {
    restrictions = List.copyOf(restrictions);
    if (restrictions.isEmpty()) {
      throw new IllegalArgumentException("the test " + name + " needs at least one restriction");
    }
  }

  /**
   * The fit with the statistics {@code wald_chi2:NAME}, {@code wald_df:NAME} and {@code
   * wald_p_value:NAME}, or with a sentence in its message that says why there are none. A fit
   * without coefficients comes back as it is.
   */
  public Fit applyTo(Fit fit) {
    if (fit.coefficients().isEmpty()) {
      return fit;
    }
    List<Statistic> statistics = new ArrayList<>(fit.statistics());
    String message = fit.message();
    try {
      statistics.addAll(test(fit).statistics(":" + name));
    } catch (UnfitException untestable) {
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

  private Wald test(Fit fit) {
    List<String> terms =
        restrictions.stream().flatMap(r -> r.multipliers().keySet().stream()).distinct().toList();
    Restriction.requireKnown(terms, fit.terms(), "The test " + name);
    int[] places = terms.stream().mapToInt(fit.terms()::indexOf).toArray();
    double[] values = Arrays.stream(places).mapToDouble(j -> fit.values()[j]).toArray();
    List<double[]> root = List.of(CovarianceRoot.of(fit, places));
    if (Arrays.stream(places).anyMatch(j -> !Double.isFinite(fit.covariance(j, j)))) {
      throw untestable("one of its terms has no standard error");
    }
    double[] errors = root.stream().mapToDouble(Vectors::norm).toArray();
    Wald wald = new Wald();
    for (Restriction restriction : restrictions) {
      double[] row = restriction.row(terms);
      double[] spread = Vectors.combine(root, row, places.length);
      // What a constraint of the model cancels is 0, not rounding.
      boolean imposed = Vectors.norm(spread) < 1e-7 * Vectors.norm(Vectors.product(row, errors));
      wald.add(
          Vectors.dot(row, values) - restriction.constant(),
          Vectors.norm(Vectors.product(row, values)),
          imposed ? new double[places.length] : spread);
    }
    if (!wald.testable()) {
      throw untestable(
          "its restrictions contradict each other, or the model's constraints already settle them");
    }
    return wald;
  }

  private UnfitException untestable(String reason) {
    return new UnfitException("The test " + name + " was not made: " + reason + ".");
  }
}
