package io.spillover.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.Samples;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SampleTest {
  /** Each unit's only neighbour is the next one. */
  private static Slice slice(String period, double... x) {
    return Samples.slice(
            period,
            Samples.units(3),
            Samples.column(3, i -> -x[i]),
            Map.of("x", x, "x@NEIGHBOURS", x))
        .weights(ExampleWeights.of(3, (i, j) -> j == (i + 1) % 3 ? 1 : 0))
        .logExposure(Samples.column(3, i -> x[i] / 2))
        .build();
  }

  @Test
  void shouldStackProductsLagsAndFixedEffects() {
    Sample.DesignMatrix design =
        Samples.pooled("1 x:x x@NEIGHBOURS", slice("1990", 1, 2, 3), slice("1991", 4, 5, 6))
            .withDummies(Set.of(Sample.Dummy.PERIOD))
            .designMatrix();
    assertThat(design.names())
        .containsExactly("(Intercept)", "x:x", "x@NEIGHBOURS", "period[1991]");
    assertThat(design.columns())
        .containsExactly(
            new double[] {1, 1, 1, 1, 1, 1},
            new double[] {1, 4, 9, 16, 25, 36},
            new double[] {2, 3, 1, 5, 6, 4},
            new double[] {0, 0, 0, 1, 1, 1});
    assertThat(design.response()).containsExactly(-1, -2, -3, -4, -5, -6);
    assertThat(design.offset()).containsExactly(0.5, 1, 1.5, 2, 2.5, 3);
  }

  @Test
  void shouldSayWhyThereIsNoDesignMatrix() {
    Slice slice = slice("1990", 1, 2, 3);
    assertThatIllegalArgumentException()
        .isThrownBy(Samples.pooled("1 x x:x", slice)::designMatrix)
        .withMessageStartingWith("Too few rows");
    assertThatIllegalArgumentException()
        .isThrownBy(Samples.pooled("z", slice)::designMatrix)
        .withMessageContaining("period 1990 has no values");
  }
}
