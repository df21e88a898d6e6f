package io.spillover.spatial.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Jacobian;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.WeightsBuilder;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.weights.SpatialFilter;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultiplierEntriesTest {
  private static final SpatialLag MEAN =
      new SpatialLag(
          SpatialLag.Form.MONADIC,
          SpatialLag.Link.IK,
          true,
          SpatialLag.Exclusion.NONE,
          SpatialLag.Pairing.BOTH,
          SpatialLag.Isolates.ZERO);

  /** The small sample is solved by columns, and the large one is factorised on a wider pattern. */
  @ParameterizedTest
  @ValueSource(ints = {400, 30_000})
  void shouldGiveTheDirectEffectOfALagOfALag(int n) {
    Random random = new Random(n);
    WeightsBuilder ring = new WeightsBuilder(n);
    for (int i = 0; i < n; i++) {
      for (int step : new int[] {1, 2, n - 1, n - 3}) {
        ring.link(i, (i + step) % n, 0.1 + random.nextDouble());
      }
    }
    Weights weights = Normalization.ROW.apply(ring.build());
    double[] x = random.doubles(n).toArray();
    Regressor own = new Regressor("x", Regressor.Role.OWN);
    Regressor far = new Regressor("far", Regressor.Role.OWN);
    Jacobian twice =
        Jacobian.ofVariable(IntStream.range(0, n).toArray())
            .lagged(MEAN, weights, x)
            .times(x)
            .lagged(MEAN, weights, x);
    Slice slice =
        Slice.builder(
                "all", Rows.ofUnits(IntStream.range(0, n).mapToObj(Integer::toString).toList()), x)
            .values(own, x)
            .values(far, x)
            .derivatives(far, Map.of("x", twice))
            .build();
    Map<String, List<TermDerivative>> derivatives =
        TermDerivative.byVariable(
            List.of(new Term("x", List.of(own)), new Term("far", List.of(far))), slice);
    TermDerivative lagged = derivatives.getOrDefault("x", List.of()).get(1);

    MultiplierEntries needed = new MultiplierEntries(weights, derivatives);
    SpatialMultiplier multiplier = SpatialFilter.of(weights).factorise(0.6);
    double[] diagonal =
        needed.diagonal(needed.of(multiplier, weights, 0.6), lagged.slopes(), lagged.channel());

    for (int unit : random.ints(20, 0, n).toArray()) {
      double[] impulse = Vectors.moved(new double[n], unit, 1);
      double[] column = multiplier.times(weights.times(Vectors.product(x, weights.times(impulse))));
      assertThat(diagonal[unit]).isCloseTo(column[unit], within(1e-12));
    }
  }
}
