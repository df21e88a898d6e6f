package io.spillover.spatial.internal.moran;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Moran;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.RingTown;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MoranTest {
  private final double[] y = RingTown.response();

  private static double[] numbers(Moran.Score score) {
    return new double[] {score.statistic(), score.expected(), score.stdDev(), score.pValue()};
  }

  private static double[] residualMoran(Fit fit) {
    return Stream.of("", "_expected", "_std_dev", "_p_value")
        .mapToDouble(part -> statistic(fit, "residual_moran" + part))
        .toArray();
  }

  @Test
  void shouldMatchSpdepOnAsymmetricWeightsWithAnIsland() {
    Weights weights =
        Normalization.ROW.apply(
            ExampleWeights.of(40, (a, b) -> a == 4 || b == 4 ? 0 : RingTown.link(a, b)));
    Moran moran = Moran.of(y, weights);
    assertThat(moran.message()).isEmpty();
    assertClose(numbers(moran.global()), RingTown.inR("global"), 1e-10);
    for (int unit : new int[] {0, 3, 17, 39}) {
      assertClose(numbers(moran.local().get(unit)), RingTown.inR("local." + unit), 1e-10);
    }
    assertThat(moran.local().get(4)).isEqualTo(new Moran.Score(0, 0, 0, Double.NaN));
  }

  @Test
  void shouldIgnoreTheUnitsOfTheValues() {
    double[] huge = Arrays.stream(y).map(value -> 1e200 * (value + 1000)).toArray();
    assertClose(
        numbers(Moran.of(huge, RingTown.W).global()),
        numbers(Moran.of(y, RingTown.W).global()),
        1e-10);
  }

  @Test
  void shouldSayWhyThereIsNoAnswer() {
    Moran constant = Moran.of(Vectors.filled(40, 0.1), RingTown.W);
    assertThat(constant.message()).contains("same value");
    assertThat(constant.global().statistic()).isNaN();
    assertThat(constant.local()).hasSize(40);
    assertThat(Moran.of(y, ExampleWeights.of(40, (a, b) -> 0)).message())
        .contains("link no two units");
    assertThat(Moran.of(new double[] {1, 2, 4}, ExampleWeights.of(3, (a, b) -> 1)).message())
        .contains("at least 4");
    assertThatThrownBy(() -> Moran.of(new double[3], RingTown.W)).hasMessageContaining("40 units");
  }

  @Test
  void shouldGiveNoPValueWhenAllUnitsAreLinkedAlike() {
    Moran moran = Moran.of(y, Normalization.ROW.apply(ExampleWeights.of(40, (a, b) -> 1)));
    assertClose(moran.global().statistic(), -1 / 39.0, 1e-12);
    assertThat(moran.global().pValue()).isNaN();
    assertThat(moran.local()).allMatch(score -> Double.isNaN(score.pValue()));
    assertThat(moran.message()).contains("no p-value");
  }

  @Test
  void shouldTestLeastSquaresResidualsAsSpdep() {
    Fit fit = new Ols().fit(Samples.pooled("1 x z", RingTown.slice(y).weights(RingTown.W).build()));
    assertClose(residualMoran(fit), RingTown.inR("ols.moran"), 1e-9);
    Map.of(
            "lm_error", "LMerr",
            "lm_lag", "LMlag",
            "robust_lm_error", "RLMerr",
            "robust_lm_lag", "RLMlag",
            "lm_sarma", "SARMA")
        .forEach(
            (ours, theirs) ->
                assertClose(
                    new double[] {statistic(fit, ours), statistic(fit, ours + "_p_value")},
                    RingTown.inR("ols." + theirs),
                    1e-9));
  }

  @Test
  void shouldLeaveOutRobustTestsThatAreUndefined() {
    Fit fit = new Ols().fit(Samples.pooled("1", RingTown.slice(y).weights(RingTown.W).build()));
    assertThat(fit.statistics().stream().map(Fit.Statistic::name))
        .contains("lm_lag")
        .doesNotContain("robust_lm_lag", "robust_lm_error");
  }

  @Test
  void shouldTestDevianceResidualsAsSpdep() {
    double[] counts = Arrays.stream(y).map(value -> Math.rint(Math.abs(value))).toArray();
    Fit fit =
        new Poisson()
            .fit(Samples.pooled("1 x z", RingTown.slice(counts).weights(RingTown.W).build()));
    assertClose(residualMoran(fit), RingTown.inR("poisson.moran"), 1e-7);
  }
}
