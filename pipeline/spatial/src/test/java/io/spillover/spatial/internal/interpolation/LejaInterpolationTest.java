package io.spillover.spatial.internal.interpolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LejaInterpolationTest {
  @Test
  void shouldReproduceAPolynomialFromFewNodes() {
    Random random = new Random(3);
    List<double[]> points = Stream.generate(() -> Samples.normals(3, random)).limit(200).toList();
    ToDoubleFunction<double[]> cubic =
        x -> 1 + x[0] * x[1] * x[2] - 2 * x[1] * x[1] + Math.pow(x[2], 3);
    LejaInterpolation interpolation = new LejaInterpolation(points, 25);
    double[] values = interpolation.nodes().stream().mapToDouble(cubic).toArray();
    assertThat(values).hasSize(20);
    for (double[] point : points) {
      double expected = cubic.applyAsDouble(point);
      assertThat(interpolation.polynomial(values).applyAsDouble(point))
          .isCloseTo(expected, within(1e-9));
      assertThat(Vectors.dot(interpolation.nodeWeights(point), values))
          .isCloseTo(expected, within(1e-9));
    }
    assertThat(new LejaInterpolation(List.of(points.get(0), points.get(0)), 25).nodes()).hasSize(1);
  }
}
