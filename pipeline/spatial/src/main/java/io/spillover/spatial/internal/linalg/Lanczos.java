package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.internal.support.Interrupts;
import java.util.SplittableRandom;

/**
 * The two extreme eigenvalues of a symmetric matrix, from those of its Lanczos tridiagonal. Lost
 * orthogonality only repeats eigenvalues that were already found, so three vectors suffice.
 */
public record Lanczos(double least, double greatest) {
  /** After m steps the error is at most about 1/m² of the spectrum's width, on a long chain. */
  private static final int MAX_STEPS = 5000;

  private static final double TOLERANCE = 1e-12;

  public static Lanczos extremes(SparseMatrix matrix) {
    double[] diagonal = new double[MAX_STEPS];
    double[] offDiagonal = new double[MAX_STEPS + 1];
    double[] previous = new double[matrix.size()];
    double[] current = new SplittableRandom(1).doubles(matrix.size(), -0.5, 1).toArray();
    current = Vectors.scaled(1 / Vectors.norm(current), current);
    double scale = Vectors.maxAbs(matrix.rowSums());
    Lanczos found = new Lanczos(0, 0);
    for (int steps = 1, nextCheck = 32; ; steps++) {
      Interrupts.check();
      double[] next = Vectors.scaled(1 / scale, matrix.times(current));
      Vectors.addScaled(next, -offDiagonal[steps - 1], previous);
      diagonal[steps - 1] = Vectors.dot(next, current);
      Vectors.addScaled(next, -diagonal[steps - 1], current);
      offDiagonal[steps] = Vectors.norm(next);
      boolean last = steps == MAX_STEPS || offDiagonal[steps] < TOLERANCE;
      if (last || steps == nextCheck) {
        Lanczos latest =
            new Lanczos(
                scale * eigenvalue(diagonal, offDiagonal, steps, 1),
                scale * eigenvalue(diagonal, offDiagonal, steps, steps));
        double change =
            Math.abs(latest.least / found.least - 1)
                + Math.abs(latest.greatest / found.greatest - 1);
        if (last || change < TOLERANCE) {
          return latest;
        }
        found = latest;
        nextCheck += nextCheck / 4;
      }
      previous = current;
      current = Vectors.scaled(1 / offDiagonal[steps], next);
    }
  }

  /** Bisects on Sturm's count: T − xI has one negative pivot for each eigenvalue below x. */
  private static double eigenvalue(double[] diagonal, double[] offDiagonal, int size, int rank) {
    double low = -2;
    double high = 2;
    for (int halving = 0; halving < 70; halving++) {
      double middle = (low + high) / 2;
      int negative = 0;
      double pivot = 1;
      for (int k = 0; k < size; k++) {
        pivot = diagonal[k] - middle - offDiagonal[k] * offDiagonal[k] / pivot;
        negative += pivot < 0 ? 1 : 0;
      }
      if (negative >= rank) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return (low + high) / 2;
  }
}
