package io.spillover.spatial.internal.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds the sparse algorithms to dense ones, on small random designs of one to four effects. */
class EffectsTest {
  private static List<Groups> randomGroups(SplittableRandom random, int rows, int mostLevels) {
    List<Groups> partitions = new ArrayList<>();
    for (int k = random.nextInt(1, 5); k > 0; k--) {
      int levels = random.nextInt(1, mostLevels);
      partitions.add(new Groups(levels, random.ints(rows, 0, levels).toArray()));
    }
    return partitions;
  }

  private static List<double[]> dummies(List<Groups> partitions) {
    List<double[]> columns = new ArrayList<>();
    for (Groups groups : partitions) {
      IntStream.range(0, groups.count())
          .mapToObj(own -> Arrays.stream(groups.ofRow()).mapToDouble(g -> g == own ? 1 : 0))
          .forEach(column -> columns.add(column.toArray()));
    }
    return columns;
  }

  private static OrthonormalBasis span(List<double[]> columns) {
    OrthonormalBasis span = new OrthonormalBasis(1e-9);
    columns.forEach(span::add);
    return span;
  }

  @Test
  void shouldGiveTheRankOfTheDenseDummies() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 500; trial++) {
      List<Groups> partitions = randomGroups(random, random.nextInt(1, 60), 20);
      assertThat(EffectsRank.of(partitions)).isEqualTo(span(dummies(partitions)).size());
    }
  }

  @Test
  void shouldLeaveTheResidualsOfWeightedLeastSquares() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 200; trial++) {
      int rows = random.nextInt(5, 80);
      List<Groups> partitions = randomGroups(random, rows, 15);
      double[] roots = random.doubles(rows, -3, 3).map(Math::exp).toArray();
      double[] x = random.doubles(rows).toArray();
      double[] expected = Vectors.product(roots, x);
      Vectors.removeProjection(
          expected,
          span(dummies(partitions).stream().map(d -> Vectors.product(roots, d)).toList())
              .columns());
      Demeaner demeaner = new Demeaner(Effects.of(partitions));
      demeaner.weigh(Vectors.product(roots, roots));
      demeaner.demean(x, Demeaner.TIGHT);
      assertThat(Vectors.product(roots, x)).containsExactly(expected, within(1e-7));
    }
  }

  @Test
  void shouldFindTheZerosThatALinearProgramSeparates() {
    SplittableRandom random = new SplittableRandom(3);
    int partly = 0;
    for (int trial = 0; trial < 300; trial++) {
      int rows = random.nextInt(8, 36);
      List<Groups> partitions = randomGroups(random, rows, 7);
      double positive = random.nextDouble(0.15, 0.7);
      double[] counts = random.doubles(rows).map(u -> u < positive ? 1 : 0).toArray();
      List<double[]> terms = new ArrayList<>();
      for (int k = random.nextInt(4); k > 0; k--) {
        terms.add(random.ints(rows, -6, 7).map(v -> v / 4).asDoubleStream().toArray());
      }
      List<double[]> all = new ArrayList<>(dummies(partitions));
      all.addAll(terms);
      BitSet expected = byLinearProgram(all, counts);
      assertThat(SeparatedZeros.of(Effects.of(partitions), terms, counts))
          .as("trial %d", trial)
          .isEqualTo(expected);
      long zeros = Arrays.stream(counts).filter(y -> y == 0).count();
      partly += expected.isEmpty() || expected.cardinality() == zeros ? 0 : 1;
    }
    assertThat(partly).as("designs in which some zeros are separated").isGreaterThan(50);
  }

  /** Maximises Σ s over 0 ≤ s ≤ min(1, z) in the zeros, with z = 0 elsewhere. */
  private static BitSet byLinearProgram(List<double[]> columns, double[] counts) {
    int width = columns.size();
    int bound = 2 * width + counts.length;
    double[] objective = new double[bound + 1];
    List<double[]> constraints = new ArrayList<>();
    for (int i = 0; i < counts.length; i++) {
      double[] row = new double[bound + 1];
      for (int j = 0; j < width; j++) {
        row[j] = -columns.get(j)[i];
        row[width + j] = columns.get(j)[i];
      }
      if (counts[i] > 0) {
        constraints.add(Vectors.scaled(-1, row));
      } else {
        row[2 * width + i] = 1;
        objective[2 * width + i] = -1;
        constraints.add(
            Vectors.moved(Vectors.moved(new double[bound + 1], 2 * width + i, 1), bound, 1));
      }
      constraints.add(row);
    }
    double[] solution = simplex(constraints, objective);
    BitSet separated = new BitSet();
    IntStream.range(0, counts.length)
        .filter(i -> solution[2 * width + i] > 0.5)
        .forEach(separated::set);
    return separated;
  }

  /** Minimises c′v over v ≥ 0 with A·v ≤ b, by Bland's rule. Each row ends in its b ≥ 0. */
  private static double[] simplex(List<double[]> constraints, double[] costs) {
    int m = constraints.size();
    int n = costs.length - 1;
    double[][] table = new double[m + 1][];
    Arrays.setAll(table, i -> i < m ? constraints.get(i) : costs);
    int[] outside = IntStream.range(0, n).toArray();
    int[] basic = IntStream.range(n, n + m).toArray();
    while (true) {
      int in = -1;
      for (int j = 0; j < n; j++) {
        in = costs[j] < -1e-7 && (in < 0 || outside[j] < outside[in]) ? j : in;
      }
      if (in < 0) {
        double[] solution = new double[n + m];
        IntStream.range(0, m).forEach(i -> solution[basic[i]] = table[i][n]);
        return solution;
      }
      int out = -1;
      for (int i = 0; i < m; i++) {
        if (table[i][in] > 1e-7) {
          double gap = out < 0 ? -1 : table[i][n] / table[i][in] - table[out][n] / table[out][in];
          out = gap < -1e-9 || (gap < 1e-9 && basic[i] < basic[out]) ? i : out;
        }
      }
      double pivot = table[out][in];
      table[out][in] = 1;
      table[out] = Vectors.scaled(1 / pivot, table[out]);
      for (int i = 0; i <= m; i++) {
        if (i != out) {
          double factor = table[i][in];
          table[i][in] = 0;
          Vectors.addScaled(table[i], -factor, table[out]);
        }
      }
      int entering = outside[in];
      outside[in] = basic[out];
      basic[out] = entering;
    }
  }
}
