package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds {@link Weights}, and views them as sparse matrices without a copy. The API keeps that view
 * private, so {@code Weights} hands it to this class as it is initialised.
 */
public final class WeightMatrices {

  private static volatile @Nullable Function<SparseMatrix, Weights> constructor;
  private static volatile @Nullable Function<Weights, SparseMatrix> accessor;

  private WeightMatrices() {}

  public static void grantAccess(
      Function<SparseMatrix, Weights> create, Function<Weights, SparseMatrix> read) {
    constructor = create;
    accessor = read;
  }

  /** The same arrays, which nothing may change. */
  public static SparseMatrix matrix(Weights weights) {
    return Objects.requireNonNull(accessor).apply(weights);
  }

  /** Weights on the matrix's own arrays, unchecked. */
  public static Weights wrap(SparseMatrix matrix) {
    if (constructor == null) {
      // No weights exist yet, so their class may not be initialised.
      withoutLinks(0);
    }
    return Objects.requireNonNull(constructor).apply(matrix);
  }

  public static Weights withoutLinks(int size) {
    return Weights.of(size, new int[0], new int[0], new double[0]);
  }

  public static Weights transpose(Weights weights) {
    return wrap(matrix(weights).transpose());
  }

  /** The same links with other weights. */
  public static Weights withValues(Weights weights, double[] values) {
    return wrap(matrix(weights).withValues(values));
  }

  /** See {@link Weights#of}. */
  public static Weights ofCells(int size, int[] rows, int[] columns, double[] values) {
    int[] start = new int[size + 1];
    for (int k = 0; k < values.length; k++) {
      if (Math.min(rows[k], columns[k]) < 0 || Math.max(rows[k], columns[k]) >= size) {
        throw badCell(rows[k], columns[k], "is outside a matrix of size " + size);
      }
      if (values[k] < 0 || !Double.isFinite(values[k])) {
        throw badCell(rows[k], columns[k], "is " + values[k] + "; give a finite weight, 0 or more");
      }
      if (values[k] > 0 && rows[k] != columns[k]) {
        start[rows[k] + 1]++;
      }
    }
    Arrays.parallelPrefix(start, Integer::sum);
    // A link is its column and its position in the input, packed so that a row sorts as longs.
    long[] links = new long[start[size]];
    int[] next = Arrays.copyOf(start, size);
    for (int k = 0; k < values.length; k++) {
      if (values[k] > 0 && rows[k] != columns[k]) {
        links[next[rows[k]]++] = (long) columns[k] << 32 | k;
      }
    }
    int[] column = new int[links.length];
    double[] weight = new double[links.length];
    for (int i = 0; i < size; i++) {

      Interrupts.check();
      Arrays.sort(links, start[i], start[i + 1]);
      for (int k = start[i]; k < start[i + 1]; k++) {
        column[k] = (int) (links[k] >>> 32);
        weight[k] = values[(int) links[k]];
        if (k > start[i] && column[k] == column[k - 1]) {
          throw badCell(i, column[k], "is given twice; give each cell once");
        }
      }
    }
    return wrap(new SparseMatrix(start, column, weight));
  }

  private static IllegalArgumentException badCell(int row, int column, String problem) {
    return new IllegalArgumentException("weight (" + row + ", " + column + ") " + problem);
  }

  public static Weights blockDiagonal(List<Weights> blocks) {
    if (blocks.size() == 1) {
      return blocks.get(0);
    }
    int[] start = new int[blocks.stream().mapToInt(Weights::size).sum() + 1];
    int[] column = new int[blocks.stream().mapToInt(Weights::links).sum()];
    double[] weight = new double[column.length];
    int offset = 0;
    for (Weights block : blocks) {
      int first = start[offset];
      for (int k = 0; k < block.links(); k++) {
        column[first + k] = offset + block.column(k);
        weight[first + k] = block.weight(k);
      }
      for (int i = 1; i <= block.size(); i++) {
        start[offset + i] = first + block.rowStart(i);
      }
      offset += block.size();
    }
    return wrap(new SparseMatrix(start, column, weight));
  }

  /**
   * The links among ascending members. {@code position} is scratch space, all −1 before and after.
   */
  public static Weights submatrix(Weights weights, int[] members, int[] position) {

    int capacity = 0;
    for (int i = 0; i < members.length; i++) {
      position[members[i]] = i;
      capacity += weights.rowStart(members[i] + 1) - weights.rowStart(members[i]);
    }
    int[] start = new int[members.length + 1];
    int[] column = new int[capacity];
    double[] weight = new double[capacity];
    int count = 0;
    for (int i = 0; i < members.length; i++) {
      for (int k = weights.rowStart(members[i]); k < weights.rowStart(members[i] + 1); k++) {
        if (position[weights.column(k)] >= 0) {
          column[count] = position[weights.column(k)];
          weight[count++] = weights.weight(k);
        }
      }
      start[i + 1] = count;
    }
    for (int member : members) {
      position[member] = -1;
    }
    return wrap(
        new SparseMatrix(start, Arrays.copyOf(column, count), Arrays.copyOf(weight, count)));
  }
}
