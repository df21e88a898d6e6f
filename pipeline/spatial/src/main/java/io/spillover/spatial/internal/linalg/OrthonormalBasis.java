package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An orthonormal basis built by Gram-Schmidt, a column at a time. Dependent columns are skipped.
 */
public final class OrthonormalBasis {
  private final double tolerance;
  private final List<double[]> columns = new ArrayList<>();

  /** A column is dependent if no more than this share of its norm lies outside the span. */
  public OrthonormalBasis(double tolerance) {
    this.tolerance = tolerance;
  }

  /** Adds a column and returns its coordinates, one for each basis column so far. */
  public double[] add(double[] column) {
    Interrupts.check();
    double[] rest = column.clone();
    double[] coordinates = Vectors.removeProjection(rest, columns);
    double length = Vectors.norm(rest);
    if (length > tolerance * Vectors.norm(column)) {
      columns.add(Vectors.scaled(1 / length, rest));
      coordinates = Arrays.copyOf(coordinates, columns.size());
      coordinates[columns.size() - 1] = length;
    }
    return coordinates;
  }

  /** Adds a column and says whether it was independent of the earlier ones. */
  public boolean addIfIndependent(double[] column) {
    int before = size();
    return add(column).length > before;
  }

  public int size() {
    return columns.size();
  }

  /** Returns Q′v. */
  public double[] coordinates(double[] v) {

    Interrupts.check();
    return columns.stream().mapToDouble(q -> Kernels.dot(q, v, v.length)).toArray();
  }

  public List<double[]> columns() {
    return columns;
  }
}
