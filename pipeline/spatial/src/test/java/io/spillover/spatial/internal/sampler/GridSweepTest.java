package io.spillover.spatial.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.OdData;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.od.OdModel;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridSweepTest {
  /** Most dyads of asymmetric weights with an island, in the order in which a grid visits them. */
  private static Slice slice(String period, int ring, Random random) {
    Weights shape = OdData.archipelago(ring);
    int n = shape.size();
    Weights weights =
        WeightMatrices.withValues(
            shape, Samples.column(shape.links(), link -> random.nextExponential()));
    int[] cells = IntStream.range(0, n * n).filter(cell -> random.nextInt(4) > 0).toArray();
    Rows rows =
        Rows.ofDyads(
            Samples.units(n).units(),
            IntStream.of(cells).map(c -> c / n).toArray(),
            IntStream.of(cells).map(c -> c % n).toArray());
    return new OdData(
            weights, rows, Samples.normals(n, random), Samples.normals(cells.length, random), false)
        .slice(period, Samples.column(cells.length, row -> random.nextInt(2)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 15})
  void shouldDrawAndLagAsTheExplicitOperatorsDo(int choice) {
    Random random = new Random(choice);
    Set<Dependence> kinds =
        IntStream.range(0, 3)
            .filter(k -> (choice >> k & 1) == 1)
            .mapToObj(OdOperators.kinds(FlowOptions.DEFAULT)::get)
            .collect(Collectors.toSet());
    FlowOptions options =
        new FlowOptions(
            kinds,
            false,
            choice > 5 && choice != 7 ? FlowOptions.SelfDyads.ZEROED : FlowOptions.SelfDyads.KEPT);
    Sample sample =
        Samples.pooled(OdData.TERMS, slice("1990", 8, random), slice("1991", 5, random));
    OdModel model = OdModel.of(OdModel.design(sample, options, 0), options, 1);
    int rows = model.design().rows();
    double[] sides = Samples.column(rows, row -> random.nextInt(3) - 1);
    double[] rho = Arrays.copyOf(OdData.RHO, kinds.size());
    GibbsSweep grid = new GridSweep(OdGrid.of(model.periods(), OdOperators.kinds(options)), sides);
    GibbsSweep sparse = new SparseSweep(model, sides);

    for (boolean relaxed : new boolean[] {false, true}) {
      double[] start =
          Samples.column(rows, row -> (sides[row] < 0 ? -1 : 1) * random.nextExponential());
      double[] residual = Samples.normals(rows, random);
      double[] actual = start.clone();
      double[] expected = start.clone();
      grid.run(
          actual, residual.clone(), rho, new LatentDraw(1.5, 0, relaxed, new SplittableRandom(1)));
      sparse.run(expected, residual, rho, new LatentDraw(1.5, 0, relaxed, new SplittableRandom(1)));

      assertThat(actual).isNotEqualTo(start).containsExactly(expected, within(1e-11));
      for (int k = 1; k <= kinds.size(); k++) {
        assertThat(grid.lags(actual).get(k))
            .containsExactly(model.lags(actual).get(k), within(1e-13));
      }
    }
  }
}
