package io.spillover.spatial.internal.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import io.spillover.spatial.Normalization;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.internal.interpolation.ValueAndDerivatives;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.hipparchus.linear.BlockRealMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SpatialFilterTest {
  static Stream<Named<Weights>> weights() {
    return Stream.of(
        named("raw lattice with islands", ExampleWeights.lattice(9, 3)),
        named("lattice by row", Normalization.ROW.apply(ExampleWeights.lattice(12, 2))),
        named("small asymmetric", Normalization.ROW.apply(ExampleWeights.nearest(60, 3, 1))),
        named("large asymmetric", Normalization.MINMAX.apply(ExampleWeights.nearest(310, 9, 2))),
        named("small dense", Normalization.ROW.apply(ExampleWeights.inverseDistance(40, 3))),
        named("large dense", Normalization.ROW.apply(ExampleWeights.inverseDistance(305, 4))),
        named(
            "large dense asymmetric",
            ExampleWeights.of(302, (i, j) -> (1 + (i * 7 + j * j) % 11) * 1e6)),
        named("star", ExampleWeights.of(200, (i, j) -> i == 0 || j == 0 ? 1 : 0)),
        named("one-way ring", ExampleWeights.of(7, (i, j) -> j == (i + 1) % 7 ? 1 : 0)));
  }

  @ParameterizedTest
  @MethodSource("weights")
  void shouldAgreeWithDenseAlgebraAcrossTheRange(Weights weights) {
    ParameterSpace range = SpatialFilter.of(weights).range();
    for (double rho :
        new double[] {0.97 * range.innerLower(), 0.3 * range.upper(), 0.999 * range.upper()}) {
      assertAgrees(weights, rho);
    }
  }

  @Test
  void shouldAgreeWithDenseAlgebraOnRandomPatterns() {
    Random random = new Random(5);
    for (int trial = 0; trial < 60; trial++) {
      int size = 2 + random.nextInt(70);
      double[] cells = random.doubles((long) size * size).toArray();
      double share = 4 * random.nextDouble() / size;
      Weights weights =
          Normalization.ROW.apply(
              ExampleWeights.of(
                  size, (i, j) -> cells[Math.min(i, j) * size + Math.max(i, j)] < share ? 1 : 0));
      assertAgrees(weights, random.nextDouble(-0.95, 0.95));
    }
  }

  private static void assertAgrees(Weights weights, double rho) {
    SpatialFilter filter = SpatialFilter.of(weights);
    LUDecomposition lu = new LUDecomposition(ExampleWeights.filter(weights, rho));
    RealMatrix inverse = new BlockRealMatrix(lu.getSolver().getInverse().getData());
    RealMatrix lagged = inverse.multiply(ExampleWeights.dense(weights));
    double logDeterminant =
        IntStream.range(0, weights.size())
            .mapToDouble(i -> Math.log(Math.abs(lu.getU().getEntry(i, i))))
            .sum();
    double slope = -lagged.getTrace();
    double curvature = -lagged.multiply(lagged).getTrace();
    ValueAndDerivatives curve = filter.logDeterminantCurve(rho);
    assertThat(filter.logDeterminant(rho)).isCloseTo(logDeterminant, within(1e-10));
    assertThat(curve.value()).isCloseTo(logDeterminant, within(1e-10));
    assertThat(curve.slope()).isCloseTo(slope, within(1e-8 * Math.abs(slope) + 1e-12));
    assertThat(curve.curvature()).isCloseTo(curvature, within(1e-7 * Math.abs(curvature) + 1e-12));

    SpatialMultiplier multiplier = filter.multiplier(rho);
    double[] b = new Random(1).doubles(weights.size()).toArray();
    assertThat(multiplier.times(b)).containsExactly(inverse.operate(b), within(1e-8));
    assertThat(multiplier.transposedTimes(b)).containsExactly(inverse.preMultiply(b), within(1e-8));
    SparseMatrix selected = multiplier.selected();
    double[] expected = new double[selected.value().length];
    for (int i = 0; i < weights.size(); i++) {
      for (int e = selected.start()[i]; e < selected.start()[i + 1]; e++) {
        expected[e] = inverse.getEntry(i, selected.column()[e]);
      }
    }
    assertThat(Vectors.maxAbs(Vectors.plus(selected.value(), -1, expected))).isLessThan(1e-9);
  }

  @Test
  void shouldFindTheRangeOfKnownSpectra() {
    ParameterSpace lattice = SpatialFilter.of(ExampleWeights.lattice(40, 5)).range();
    double radius = 4 * Math.cos(Math.PI / 41);
    assertThat(lattice.lower()).isCloseTo(-1 / radius, within(1e-12));
    assertThat(lattice.upper()).isCloseTo(1 / radius, within(1e-12));

    ParameterSpace clique =
        SpatialFilter.of(Normalization.ROW.apply(ExampleWeights.of(9, (i, j) -> 1))).range();
    assertThat(clique.lower()).isCloseTo(-8, within(1e-10));

    // Their eigenvalues are 2 and −1 ± i√3, so no negative ρ makes I − ρW singular.
    for (int size : new int[] {3, 303}) {
      Weights triangles = ExampleWeights.of(size, (i, j) -> j == i / 3 * 3 + (i + 1) % 3 ? 2 : 0);
      assertThat(SpatialFilter.of(triangles).range().lower()).isLessThan(-50);
      assertThat(SpatialFilter.of(triangles).range().upper()).isCloseTo(0.5, within(1e-10));
    }
  }

  static Stream<Named<Weights>> asymmetric() {
    Random random = new Random(8);
    Stream<Named<Weights>> drawn =
        Stream.of(40, 310)
            .flatMap(
                size -> {
                  double[] cells = random.doubles((long) size * size).toArray();
                  return Stream.of(
                      named("nearest of " + size, ExampleWeights.nearest(size, 6, size)),
                      named(
                          "random links of " + size,
                          ExampleWeights.of(
                              size, (i, j) -> cells[i * size + j] < 5.0 / size ? 1 : 0)),
                      named("gravity of " + size, ExampleWeights.gravity(size, size)));
                });
    return drawn.map(one -> named(one.getName(), Normalization.ROW.apply(one.getPayload())));
  }

  @ParameterizedTest
  @MethodSource("asymmetric")
  void shouldReachDownToTheLeastRealEigenvalue(Weights weights) {
    double least =
        Spectrum.eigenvalues(weights).orElseThrow().stream()
            .filter(Complex_F64::isReal)
            .mapToDouble(omega -> omega.real)
            .min()
            .orElseThrow();
    ParameterSpace range = SpatialFilter.of(weights).range();

    assertThat(range.lower() * least).isCloseTo(1, within(1e-8));
    assertAgrees(weights, 0.97 * range.lower());
  }

  @Test
  void shouldSeekTheLowerEndOnlyForACoefficientBelowTheInnerBound() {
    ParameterSpace range =
        new ParameterSpace(
                -1,
                1,
                () -> {
                  throw new IllegalStateException("sought");
                })
            .intersect(ParameterSpace.ALL);

    assertThat(range.atBoundary(-0.99)).isFalse();
    assertThat(range.admits(2)).isFalse();
    assertThatThrownBy(() -> range.admits(-1.01)).hasMessage("sought");
  }

  @Test
  void shouldFindTheNearestSingularityWithoutFactorising() {
    Weights weights = Normalization.ROW.apply(ExampleWeights.gravity(310, 1));
    Complex_F64 exact =
        NearestSingularity.among(Spectrum.eigenvalues(weights).orElseThrow(), -3).orElseThrow();

    assertThat(NearestSingularity.of(WeightMatrices.matrix(weights), null, -3).orElseThrow().real)
        .isCloseTo(exact.real, within(1e-6));
  }

  @Test
  void shouldAdmitAnyCoefficientWithoutCycles() {
    for (Weights weights :
        List.of(
            ExampleWeights.acyclic(30),
            ExampleWeights.acyclic(320),
            ExampleWeights.of(9, (i, j) -> 0))) {
      SpatialFilter filter = SpatialFilter.of(weights);
      double[] b = Vectors.filled(weights.size(), 1);
      assertThat(filter.range()).isEqualTo(ParameterSpace.ALL);
      assertThat(filter.logDeterminant(40)).isZero();
      assertThat(filter.multiplier(-1.2).times(b))
          .containsExactly(
              MatrixUtils.inverse(ExampleWeights.filter(weights, -1.2)).operate(b), within(1e-9));
    }
  }

  @Test
  void shouldMatchTheClosedFormOnALatticeLargeEnoughToDissect() {
    int side = 150;
    double[] logs = new double[side * side];
    Arrays.setAll(
        logs, k -> Math.log1p(-0.2 * (wave(k / side + 1, side) + wave(k % side + 1, side))));
    assertThat(SpatialFilter.of(ExampleWeights.lattice(side, 0)).logDeterminant(0.2))
        .isCloseTo(Arrays.stream(logs).sum(), within(1e-9));
  }

  private static double wave(int k, int side) {
    return 2 * Math.cos(Math.PI * k / (side + 1));
  }

  @Test
  void shouldPoolEqualAndUnequalBlocks() {
    List<Weights> blocks =
        List.of(
            ExampleWeights.lattice(4, 1),
            ExampleWeights.nearest(20, 5, 1),
            ExampleWeights.lattice(4, 1));
    PooledFilter pooled = new PooledFilter(blocks);
    double determinant =
        new LUDecomposition(ExampleWeights.filter(WeightMatrices.blockDiagonal(blocks), 0.15))
            .getDeterminant();
    assertThat(pooled.logDeterminant(0.15)).isCloseTo(Math.log(determinant), within(1e-11));
    assertThat(pooled.range().upper()).isCloseTo(0.2, within(1e-12));
  }

  @Test
  void shouldRefuseACoefficientOutsideTheRange() {
    assertThatThrownBy(() -> SpatialFilter.of(ExampleWeights.lattice(9, 0)).multiplier(0.3))
        .hasMessageContaining("not inside its range");
  }

  @Test
  void shouldStopWhenInterrupted() {
    SpatialFilter filter = SpatialFilter.of(ExampleWeights.lattice(9, 0));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> filter.factorise(0.1)).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }
}
