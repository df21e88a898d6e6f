package io.spillover.spatial;

import io.spillover.spatial.internal.inference.WaldTests;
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
    return WaldTests.apply(this, fit);
  }
}
