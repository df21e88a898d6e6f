package io.spillover.spatial.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Censoring;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Tobit;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tests of residuals under unit dummies. */
class ResidualDependenceTest {
  private static final int UNITS = 36;
  private static final Weights WEIGHTS =
      Normalization.ROW.apply(ExampleWeights.nearest(UNITS, 4, 1));

  private static Slice slice(String period, double[] y, double[] x) {
    return Samples.slice(period, Samples.units(UNITS), y, Map.of("x", x)).weights(WEIGHTS).build();
  }

  /** Two periods of y = x + the unit's effect + noise, with no spatial dependence. */
  private static Sample panel(Random random, Set<Sample.Dummy> dummies) {
    double[] effects = Samples.normals(UNITS, random);
    Slice[] slices = new Slice[2];
    for (int t = 0; t < slices.length; t++) {
      double[] x = Samples.normals(UNITS, random);
      double[] y = Samples.column(UNITS, i -> x[i] + 3 * effects[i] + random.nextGaussian());
      slices[t] = slice("200" + t, y, x);
    }
    return Samples.pooled("1 x", slices).withDummies(dummies);
  }

  /** With two periods, the data net of unit dummies are the first differences. */
  @Test
  void shouldEqualTheTestsOfFirstDifferences() {
    Random random = new Random(1);
    List<double[]> columns =
        Stream.generate(() -> Samples.normals(UNITS, random)).limit(4).toList();
    Fit dummies =
        new Ols()
            .fit(
                Samples.pooled(
                        "1 x",
                        slice("2000", columns.get(0), columns.get(1)),
                        slice("2001", columns.get(2), columns.get(3)))
                    .withDummies(Set.of(Sample.Dummy.UNIT)));
    Fit differences =
        new Ols()
            .fit(
                Samples.pooled(
                    "x",
                    slice(
                        "2001",
                        Vectors.plus(columns.get(2), -1, columns.get(0)),
                        Vectors.plus(columns.get(3), -1, columns.get(1)))));

    for (String name :
        List.of(
            "lm_error",
            "lm_lag",
            "robust_lm_error",
            "robust_lm_lag",
            "lm_sarma",
            "residual_moran_p_value")) {
      Samples.assertClose(
          Samples.statistic(dummies, name), Samples.statistic(differences, name), 1e-9);
    }
  }

  /** A χ² with one degree of freedom has the mean 1; uncorrected, these have about 2. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldHaveTheRightSizeUnderTheNull(boolean alsoPeriods) {
    Random random = new Random(2);
    Set<Sample.Dummy> dummies =
        alsoPeriods ? Set.of(Sample.Dummy.values()) : Set.of(Sample.Dummy.UNIT);
    List<Fit> fits =
        IntStream.range(0, 600).mapToObj(k -> new Ols().fit(panel(random, dummies))).toList();

    for (String name : List.of("lm_error", "lm_lag", "robust_lm_error", "robust_lm_lag")) {
      assertThat(fits.stream().mapToDouble(f -> Samples.statistic(f, name)).average().orElseThrow())
          .as(name)
          .isCloseTo(1, within(0.2));
    }
  }

  @Test
  void shouldGiveMoransTestTheRightSizeAfterOtherEstimators() {
    Random random = new Random(3);
    Tobit uncensored = new Tobit(Censoring.at(-100));

    long rejections =
        IntStream.range(0, 400)
            .mapToObj(k -> uncensored.fit(panel(random, Set.of(Sample.Dummy.UNIT))))
            .filter(fit -> Samples.statistic(fit, "residual_moran_p_value") < 0.1)
            .count();

    assertThat(rejections / 400.0).isCloseTo(0.1, within(0.045));
  }
}
