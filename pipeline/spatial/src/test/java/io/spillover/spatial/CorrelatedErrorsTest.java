package io.spillover.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.spillover.spatial.Regressor.Role;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** With one regressor x and no intercept, V is Σ xᵢeᵢ·xⱼeⱼ over the related pairs, over (x′x)². */
class CorrelatedErrorsTest {
  private static final int ROWS = 400;

  private final SplittableRandom random = new SplittableRandom(7);
  private final double[] x = random.doubles(ROWS, -1, 1).toArray();
  private final double[] y = random.doubles(ROWS, -1, 1).toArray();
  private final double[] first = random.ints(ROWS, 0, 35).asDoubleStream().toArray();
  private final double[] second = random.ints(ROWS, 0, 50).asDoubleStream().toArray();

  private Sample sample(double[] a, double[] b) {
    Slice slice =
        Slice.builder(
                "all", Rows.ofUnits(IntStream.range(0, ROWS).mapToObj(i -> "u" + i).toList()), y)
            .values(new Regressor("x", Role.OWN), x)
            .values(new Regressor("a", Role.OWN), a)
            .values(new Regressor("b", Role.OWN), b)
            .build();
    Term term = new Term("x", List.of(new Regressor("x", Role.OWN)));
    return new Sample("y", List.of(term), List.of(slice), 0.95, 0);
  }

  private double variance(Fit fit, BiPredicate<Integer, Integer> related) {
    double slope = fit.values()[0];
    double meat = 0;
    double bread = 0;
    for (int i = 0; i < ROWS; i++) {
      bread += x[i] * x[i];
      for (int j = 0; j < ROWS; j++) {
        if (related.test(i, j)) {
          meat += x[i] * (y[i] - slope * x[i]) * x[j] * (y[j] - slope * x[j]);
        }
      }
    }
    return meat / bread / bread;
  }

  @Test
  void shouldSumOverPairsThatShareEitherCluster() {
    Fit fit =
        new Ols()
            .fit(
                sample(first, second)
                    .withClusters(List.of(Grouping.category("a"), Grouping.category("b"))));
    assertThat(fit.covariance(0, 0))
        .isCloseTo(
            35 / 34.0 * variance(fit, (i, j) -> first[i] == first[j] || second[i] == second[j]),
            withinPercentage(1e-8));
  }

  @Test
  void shouldSumOverNearPairsAlsoAcrossThePolesAndTheDateLine() {
    double[] north = random.ints(ROWS, -18, 19).mapToDouble(k -> 5 * k).toArray();
    double[] east = random.ints(ROWS, -9, 10).mapToDouble(k -> 20 * k).toArray();
    for (double within : new double[] {1, 600, 1500}) {
      Fit fit = new Ols().fit(sample(north, east).withConley(new Conley("a", "b", within)));
      assertThat(fit.covariance(0, 0))
          .isCloseTo(
              variance(fit, (i, j) -> kilometres(north[i], east[i], north[j], east[j]) <= within),
              withinPercentage(1e-8));
    }
  }

  private static double kilometres(double north1, double east1, double north2, double east2) {
    double haversine =
        Math.pow(Math.sin(Math.toRadians(north1 - north2) / 2), 2)
            + Math.cos(Math.toRadians(north1))
                * Math.cos(Math.toRadians(north2))
                * Math.pow(Math.sin(Math.toRadians(east1 - east2) / 2), 2);
    return 2 * 6371.0088 * Math.asin(Math.sqrt(haversine));
  }

  @Test
  void shouldMendANegativeVarianceAndSaySo() {
    // Along a line, each score has the opposite sign of its two neighbours'.
    double[] east = IntStream.range(0, ROWS).mapToDouble(i -> 0.1 * i).toArray();
    IntStream.range(0, ROWS).forEach(i -> y[i] = (i % 2 == 0 ? 1 : -1) / x[i]);
    Fit fit = new Ols().fit(sample(new double[ROWS], east).withConley(new Conley("a", "b", 15)));
    assertThat(variance(fit, (i, j) -> Math.abs(i - j) <= 1)).isNegative();
    assertThat(fit.covariance(0, 0))
        .isCloseTo(variance(fit, Integer::equals), withinPercentage(1e-8));
    assertThat(fit.message()).contains("not positive semi-definite");
  }

  @Test
  void shouldRefuseOneClusterOfAllAndCoordinatesThatAreNoDegrees() {
    assertThat(new Ols().fit(sample(x, y).withConley(new Conley("a", "b", 5000))).message())
        .contains("Lower 'within'");
    double[] large = random.doubles(ROWS, 91, 120).toArray();
    assertThat(new Ols().fit(sample(large, y).withConley(new Conley("a", "b", 50))).message())
        .contains("The latitude a reaches");
  }
}
