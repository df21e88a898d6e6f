package io.spillover.spatial.internal.lags;

import io.spillover.spatial.Jacobian;
import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Jacobian} J as a sum of paths. Along a path, value i moves by a slope times one cell of
 * the variable, or of a lag of another such column.
 *
 * <p>J is not written out, since a dyadic lag can link every dyad to every other. Its row sums cost
 * as much as the lags themselves. Single entries are found by following a row through the lags.
 */
public final class JacobianPaths implements Jacobian {
  /** The most steps spent on following all rows: some seconds. */
  private static final double MAX_STEPS = 1e9;

  /** The most entries written out: 192 MiB. */
  private static final int MAX_ENTRIES = 1 << 24;

  /** The lag of a column, with the row sums of its Jacobian and the steps that one row takes. */
  private record Lagged(
      LagWeights weights, JacobianPaths operand, double[] rowSums, double steps) {}

  /**
   * Where the slope is 0 the cell means nothing.
   *
   * @param cells of the lag; without one, the owners of the variable's values, or −1
   */
  private record Path(int[] cells, double[] slopes, @Nullable Lagged lag) {
    @SuppressWarnings("ReferenceEquality") // A lag that is used twice is the same object.
    boolean leadsTo(Path other) {
      return lag == other.lag && Arrays.equals(cells, other.cells);
    }
  }

  /**
   * A Jacobian in two parts.
   *
   * @param slopes of each value by one cell of the variable, outside any lag; null if it has none
   * @param rest all else; null if there is nothing else
   */
  public record Split(double @Nullable [] slopes, @Nullable JacobianPaths rest) {}

  private final int size;
  private final List<Path> paths;

  private JacobianPaths(int size, List<Path> paths) {
    this.size = size;
    this.paths = paths;
  }

  public static JacobianPaths ofVariable(int[] owners) {
    return of(owners.clone(), null);
  }

  private static JacobianPaths of(int[] cells, @Nullable Lagged lag) {
    return new JacobianPaths(
        cells.length, List.of(new Path(cells, Vectors.filled(cells.length, 1), lag)));
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public JacobianPaths times(double[] slopes) {
    requireSize(slopes.length);
    if (!Double.isFinite(Vectors.maxAbs(slopes))) {
      throw new IllegalArgumentException("a slope is not finite; give 0 to hold its value fixed");
    }
    return new JacobianPaths(
        size,
        paths.stream()
            .map(path -> new Path(path.cells, Vectors.product(path.slopes, slopes), path.lag))
            .toList());
  }

  @Override
  public JacobianPaths plus(Jacobian other) {
    requireSize(other.size());
    List<Path> sum = new ArrayList<>(paths);
    for (Path path : ((JacobianPaths) other).paths) {
      Optional<Path> same = sum.stream().filter(path::leadsTo).findFirst();
      sum.removeIf(path::leadsTo);
      sum.add(
          same.map(
                  known ->
                      new Path(path.cells, Vectors.plus(known.slopes, 1, path.slopes), path.lag))
              .orElse(path));
    }
    return new JacobianPaths(size, sum);
  }

  @Override
  public JacobianPaths select(int[] positions) {
    List<Path> selected = new ArrayList<>();
    for (Path path : paths) {
      selected.add(
          new Path(
              IntStream.of(positions).map(at -> at < 0 ? -1 : path.cells[at]).toArray(),
              IntStream.of(positions).mapToDouble(at -> at < 0 ? 0 : path.slopes[at]).toArray(),
              path.lag));
    }
    return new JacobianPaths(positions.length, selected);
  }

  @Override
  public JacobianPaths lagged(SpatialLag lag, Weights raw, double[] values) {
    requireSize(values.length);
    LagWeights weights = new LagWeights(lag, raw, values);
    return of(
        IntStream.range(0, size).toArray(),
        new Lagged(weights, this, weights.times(rowSums()), weights.meanEntries() * steps()));
  }

  private void requireSize(int given) {
    if (given != size) {
      throw new IllegalArgumentException(given + " values were given for a column of " + size);
    }
  }

  /** Takes out the paths on which each value moves with the variable of the given owner alone. */
  public Split split(IntUnaryOperator owner) {
    double[] slopes = null;
    List<Path> rest = new ArrayList<>();
    for (Path path : paths) {
      if (path.lag == null
          && IntStream.range(0, size)
              .allMatch(i -> path.slopes[i] == 0 || path.cells[i] == owner.applyAsInt(i))) {
        slopes = slopes == null ? path.slopes : Vectors.plus(slopes, 1, path.slopes);
      } else {
        rest.add(path);
      }
    }
    return new Split(slopes, rest.isEmpty() ? null : new JacobianPaths(size, rest));
  }

  /** J·1: the change in each value when the variable rises by 1 everywhere. */
  public double[] rowSums() {
    double[] sums = new double[size];
    for (Path path : paths) {
      for (int i = 0; i < size; i++) {
        if (path.slopes[i] != 0) {
          sums[i] += path.slopes[i] * (path.lag == null ? 1 : path.lag.rowSums[path.cells[i]]);
        }
      }
    }
    return sums;
  }

  /** Each row's entry in the column of one owner; empty if that takes too long to find. */
  public Optional<double[]> entriesAt(IntUnaryOperator owner) {
    double[] entries = new double[size];
    JacobianPaths reaching =
        new JacobianPaths(size, paths.stream().filter(path -> !isOwnLag(path)).toList());
    boolean diagonal = IntStream.range(0, size).allMatch(i -> owner.applyAsInt(i) == i);
    JacobianPaths followed = diagonal ? reaching : this;
    if (size * followed.steps() > MAX_STEPS) {
      return Optional.empty();
    }
    for (int i = 0; i < size; i++) {
      Interrupts.check();
      int row = i;
      int wanted = owner.applyAsInt(i);
      followed.row(i, 1, (column, value) -> entries[row] += column == wanted ? value : 0);
    }
    return Optional.of(entries);
  }

  /** Whether a path has one lag, which leaves out the only cells that row i itself owns. */
  private boolean isOwnLag(Path path) {
    Lagged lag = path.lag;
    if (lag == null) {
      return false;
    }
    for (Path inner : lag.operand.paths) {
      if (inner.lag != null) {
        return false;
      }
      for (int cell = 0; cell < inner.cells.length; cell++) {
        int row = inner.cells[cell];
        if (row >= 0
            && row < size
            && path.slopes[row] != 0
            && !lag.weights.isOwn(path.cells[row], cell)) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * J written out, without the owners that the slice lacks; empty if that is too much.
   *
   * @param owners the number of its columns
   */
  public Optional<SparseMatrix> matrix(int owners) {
    if (size * steps() > MAX_STEPS) {
      return Optional.empty();
    }
    int[] start = new int[size + 1];
    int[][] columns = new int[size][];
    double[][] values = new double[size][];
    double[] sums = new double[owners];
    int[] lastRow = new int[owners];
    Arrays.fill(lastRow, -1);
    for (int i = 0; i < size; i++) {
      Interrupts.check();
      int row = i;
      IntStream.Builder found = IntStream.builder();
      row(
          i,
          1,
          (column, value) -> {
            if (lastRow[column] != row) {
              lastRow[column] = row;
              sums[column] = 0;
              found.add(column);
            }
            sums[column] += value;
          });
      columns[i] = found.build().sorted().toArray();
      values[i] = Vectors.select(sums, columns[i]);
      start[i + 1] = start[i] + columns[i].length;
      if (start[i + 1] > MAX_ENTRIES) {
        return Optional.empty();
      }
    }
    return Optional.of(
        new SparseMatrix(
            start,
            Arrays.stream(columns).flatMapToInt(IntStream::of).toArray(),
            Vectors.joined(values)));
  }

  private double steps() {
    return paths.stream().mapToDouble(path -> path.lag == null ? 1 : path.lag.steps).sum();
  }

  private void row(int row, double factor, LagWeights.Entries entries) {
    for (Path path : paths) {
      double slope = factor * path.slopes[row];
      Lagged lag = path.lag;
      if (slope == 0 || path.cells[row] < 0) {
        continue;
      }
      if (lag == null) {
        entries.add(path.cells[row], slope);
      } else {
        lag.weights.row(
            path.cells[row], (cell, weight) -> lag.operand.row(cell, slope * weight, entries));
      }
    }
  }
}
