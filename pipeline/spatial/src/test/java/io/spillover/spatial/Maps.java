package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Made-up weights of each awkward kind, and their dense forms for slow formulas. */
final class Maps {
  interface Cell {
    double at(int row, int column);
  }

  private Maps() {}

  static Weights of(int size, Cell cell) {
    int[] cells =
        IntStream.range(0, size * size).filter(k -> cell.at(k / size, k % size) > 0).toArray();
    return Weights.of(
        size,
        IntStream.of(cells).map(k -> k / size).toArray(),
        IntStream.of(cells).map(k -> k % size).toArray(),
        IntStream.of(cells).mapToDouble(k -> cell.at(k / size, k % size)).toArray());
  }

  /** Squares that share a side, numbered at random, and then some islands. */
  static Weights lattice(int side, int islands) {
    int cells = side * side;
    List<Integer> ids = new ArrayList<>(IntStream.range(0, cells + islands).boxed().toList());
    Collections.shuffle(ids, new Random(side));
    IntStream.Builder from = IntStream.builder();
    IntStream.Builder to = IntStream.builder();
    for (int k = 0; k < cells; k++) {
      for (int other : new int[] {k % side + 1 < side ? k + 1 : cells, k + side}) {
        if (other < cells) {
          from.add(ids.get(k)).add(ids.get(other));
          to.add(ids.get(other)).add(ids.get(k));
        }
      }
    }
    int[] rows = from.build().toArray();
    return Weights.of(ids.size(), rows, to.build().toArray(), Vectors.filled(rows.length, 1));
  }

  /** Each random point's nearest others: asymmetric, with complex eigenvalues. */
  static Weights nearest(int size, int neighbours, long seed) {
    Cell distance = distances(size, seed);
    double[] reach = new double[size];
    for (int i = 0; i < size; i++) {
      int row = i;
      reach[i] =
          IntStream.range(0, size)
              .mapToObj(j -> distance.at(row, j))
              .sorted(Comparator.naturalOrder())
              .toList()
              .get(neighbours);
    }
    return of(size, (i, j) -> distance.at(i, j) <= reach[i] ? 1 : 0);
  }

  static Weights inverseDistance(int size, long seed) {
    Cell distance = distances(size, seed);
    return of(size, (i, j) -> 1 / (0.01 + distance.at(i, j)));
  }

  private static Cell distances(int size, long seed) {
    double[] place = new Random(seed).doubles(2L * size).toArray();
    return (i, j) -> Math.hypot(place[i] - place[j], place[size + i] - place[size + j]);
  }

  /** Links run only to later units, so every eigenvalue is 0. */
  static Weights river(int size) {
    return of(size, (i, j) -> j == i + 1 || (j == i + 5 && i % 3 == 0) ? 0.5 : 0);
  }

  static RealMatrix dense(Weights weights) {
    DMatrixRMaj cells = weights.matrix().toDense();
    return MatrixUtils.createRealMatrix(cells.get2DData());
  }

  /** Returns I − ρW. */
  static RealMatrix filter(Weights weights, double rho) {
    return MatrixUtils.createRealIdentityMatrix(weights.size())
        .subtract(dense(weights).scalarMultiply(rho));
  }
}
