package io.spillover.spatial.internal.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.RiskScores;
import org.junit.jupiter.api.Test;

class RiskScoresTest {
  @Test
  void shouldAverageSquaredErrorsOverCompletePairs() {
    double[] probabilities = {0.9, 0.2, Double.NaN, 0.5};
    double[] outcomes = {3, 0, 1, Double.NaN};
    assertThat(RiskScores.brier(probabilities, outcomes))
        .isCloseTo((0.01 + 0.04) / 2, within(1e-15));
  }

  @Test
  void shouldCountTiedRowsTogetherInAnyOrder() {
    double[] probabilities = {0.9, 0.5, 0.5, 0.5, 0.1};
    for (double[] outcomes : new double[][] {{1, 1, 0, 0, 1}, {1, 0, 0, 1, 1}}) {
      assertThat(RiskScores.averagePrecision(probabilities, outcomes))
          .isCloseTo((1 + 2.0 / 4 + 3.0 / 5) / 3, within(1e-15));
    }
    assertThat(RiskScores.averagePrecision(new double[4], new double[] {0, 1, 0, 0}))
        .isEqualTo(0.25);
  }

  @Test
  void shouldGiveNoNumberWithoutEventsOrPairs() {
    assertThat(RiskScores.averagePrecision(new double[] {0.3}, new double[] {0})).isNaN();
    assertThat(RiskScores.brier(new double[0], new double[0])).isNaN();
  }

  @Test
  void shouldRefuseUnusableArguments() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RiskScores.brier(new double[] {1.2}, new double[1]));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RiskScores.averagePrecision(new double[2], new double[1]));
  }
}
