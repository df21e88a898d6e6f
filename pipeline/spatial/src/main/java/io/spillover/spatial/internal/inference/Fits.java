package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Fit;
import io.spillover.spatial.internal.design.Restrictions;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Looks up and rearranges the coefficients and the covariance of a {@link Fit}. */
public final class Fits {

  /** A coefficient with less than this share of its variance left follows from the earlier ones. */
  private static final double DETERMINED = 1e-13;

  private Fits() {}

  /** See {@link Fit#of}. */
  public static Fit of(List<String> terms, double[] values, double[][] covariance, double level) {
    int size = terms.size();
    if (values.length != size
        || covariance.length != size
        || Arrays.stream(covariance).anyMatch(row -> row.length != size)) {
      throw new IllegalArgumentException(
          "the fit has %s; give as many values, and a square covariance matrix of that size"
              .formatted(Messages.count(size, "term")));
    }
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("level is " + level + "; give one between 0 and 1");
    }
    Inference inference = Inference.normal(level);
    List<Fit.Coefficient> coefficients = new ArrayList<>();
    double[] packed = new double[cell(size, 0)];
    for (int j = 0; j < size; j++) {
      double[] row = Arrays.copyOf(covariance[j], j + 1);
      if (!Double.isFinite(values[j]) || !Double.isFinite(Vectors.maxAbs(row)) || row[j] < 0) {
        throw new IllegalArgumentException(
            "%s has the value %s and the covariances %s; give finite numbers and a variance of 0 or more"
                .formatted(terms.get(j), values[j], Arrays.toString(row)));
      }
      System.arraycopy(row, 0, packed, cell(j, 0), row.length);
      coefficients.add(
          new Fit.Coefficient(terms.get(j), inference.estimate(values[j], Math.sqrt(row[j]))));
    }
    return new Fit(
        Fit.Status.OK, "", List.copyOf(coefficients), packed, List.of(), List.of(), List.of());
  }

  /** The position of a coefficient that a caller of the API asks for by name. */
  public static int position(Fit fit, String term) {
    List<String> terms = fit.terms();
    if (!terms.contains(term)) {
      throw new IllegalArgumentException(
          "The fit has no coefficient %s. %s"
              .formatted(
                  term,
                  terms.isEmpty()
                      ? "It has none, and its status is " + fit.status() + ": " + fit.message()
                      : "Its terms are " + Messages.list(terms) + "."));
    }
    return terms.indexOf(term);
  }

  /** The index of a cell in the packed lower triangle of the covariance. */
  public static int cell(int first, int second) {
    int row = Math.max(first, second);
    return row * (row + 1) / 2 + Math.min(first, second);
  }

  /**
   * The position of each name among the fit's coefficients; {@code owner} starts the error message.
   */
  public static int[] positions(Fit fit, List<String> names, String owner) {
    Restrictions.requireKnown(names, fit.terms(), owner);
    return names.stream().mapToInt(fit.terms()::indexOf).toArray();
  }

  /**
   * Sorts the coefficients, and the covariance with them, by the rank of each position. Ties keep
   * their order.
   */
  public static Fit sorted(Fit fit, IntUnaryOperator rank) {
    int[] ranks = IntStream.range(0, fit.coefficients().size()).map(rank).toArray();
    List<Integer> order =
        IntStream.range(0, ranks.length)
            .boxed()
            .sorted(Comparator.comparingInt(j -> ranks[j]))
            .toList();
    double[] covariance = new double[fit.covariance().length];
    int cell = 0;
    for (int j = 0; j < ranks.length; j++) {
      for (int k = 0; k <= j; k++) {
        covariance[cell++] = fit.covariance(order.get(j), order.get(k));
      }
    }
    return new Fit(
        fit.status(),
        fit.message(),
        order.stream().map(fit.coefficients()::get).toList(),
        covariance,
        fit.statistics(),
        fit.impacts(),
        fit.predictions());
  }

  /**
   * The rows of the Cholesky factor L, with L·L′ = V at the given positions; 0 for a coefficient
   * that has no variance of its own, as under a constraint.
   */
  public static double[][] covarianceRoot(Fit fit, int[] positions) {
    double[][] root = new double[positions.length][positions.length];
    for (int j = 0; j < positions.length; j++) {
      Interrupts.check();
      double variance = fit.covariance(positions[j], positions[j]);
      for (int k = 0; k < j && variance > 0; k++) {
        double rest = fit.covariance(positions[j], positions[k]) - Kernels.dot(root[j], root[k], k);
        root[j][k] = root[k][k] > 0 ? rest / root[k][k] : 0;
      }
      double own = variance - Kernels.dot(root[j], root[j], j);
      root[j][j] = own > DETERMINED * variance ? Math.sqrt(own) : 0;
    }
    return root;
  }
}
