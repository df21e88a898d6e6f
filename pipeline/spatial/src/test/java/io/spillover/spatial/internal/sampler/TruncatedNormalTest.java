package io.spillover.spatial.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.StandardNormal;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TruncatedNormalTest {
  @ParameterizedTest
  @ValueSource(doubles = {-3, 0, 0.29, 0.31, 2, 9, 40, 1e8})
  void shouldDrawTheTruncatedNormalHoweverFarOut(double bound) {
    RandomGenerator random = new SplittableRandom(1);
    int count = 20_000;
    // The chance of exceeding each draw is uniform; the bound is Kolmogorov's at 0.1%.
    double[] chances =
        Arrays.stream(Samples.column(count, k -> TruncatedNormal.excess(bound, random)))
            .map(
                e ->
                    bound < 0
                        ? StandardNormal.cdf(-bound - e) / StandardNormal.cdf(-bound)
                        : Math.exp(-e * (bound + e / 2))
                            * StandardNormal.mills(bound + e)
                            / StandardNormal.mills(bound))
            .sorted()
            .toArray();
    double[] gaps = Samples.column(count, k -> chances[k] - (k + 0.5) / count);
    assertThat(Vectors.maxAbs(gaps)).isLessThan(1.95 / Math.sqrt(count));
  }
}
