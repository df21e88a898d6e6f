package io.spillover.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class FitTest {
  private static final List<String> TERMS = List.of("x", "z", "w");
  private static final double[] VALUES = {3.92, -1, 7};
  private static final double[][] COVARIANCE = {{4, 0.1, 0.2}, {0.1, 9, 0.3}, {0.2, 0.3, 16}};
  private static final Fit FIT = Fit.of(TERMS, VALUES, COVARIANCE, 0.95);

  /** The 97.5% point of the normal distribution is 1.959964, and 2·Φ(−1.96) is 0.0499958. */
  @Test
  void shouldGiveNormalIntervalsAndPValuesByName() {
    Estimate x = FIT.coefficient("x");
    assertThat(new double[] {x.value(), x.stdError(), x.lower(), x.upper(), x.pValue()})
        .containsExactly(new double[] {3.92, 2, 0.000072, 7.839928, 0.0499958}, within(1e-6));
    assertThat(FIT.coefficient("w").stdError()).isEqualTo(4);
    assertThat(FIT.values()).isEqualTo(VALUES);
  }

  @Test
  void shouldGiveCovariancesByNameInEitherOrder() {
    for (int j = 0; j < 3; j++) {
      for (int k = 0; k < 3; k++) {
        assertThat(FIT.covariance(TERMS.get(j), TERMS.get(k))).isEqualTo(COVARIANCE[j][k]);
      }
    }
  }

  @Test
  void shouldListTheTermsWhenANameIsUnknown() {
    String message = "The fit has no coefficient X. Its terms are x, z and w.";
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FIT.coefficient("X"))
        .withMessage(message);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FIT.covariance("x", "X"))
        .withMessage(message);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Fit.without(Fit.Status.FAILED, "Too few rows.").coefficient("x"))
        .withMessageEndingWith("FAILED: Too few rows.");
  }

  @Test
  void shouldRefuseUnusableEstimates() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Fit.of(TERMS, new double[2], COVARIANCE, 0.95))
        .withMessageContaining("3 terms");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Fit.of(TERMS, VALUES, COVARIANCE, 95))
        .withMessageContaining("level is 95");
    for (double variance : new double[] {-1, Double.NaN}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Fit.of(List.of("x"), new double[1], new double[][] {{variance}}, 0.95))
          .withMessageContaining("x has the value 0.0 and the covariances [" + variance);
    }
  }
}
