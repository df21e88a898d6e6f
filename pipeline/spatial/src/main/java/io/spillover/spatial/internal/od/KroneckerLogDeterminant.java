package io.spillover.spatial.internal.od;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.weights.ConnectedComponents;
import io.spillover.spatial.internal.weights.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;

/**
 * Σ ln|1 − ρ_d·λ_j − ρ_o·λ_i − ρ_w·λ_i·λ_j| over the eigenvalues of W. A is block diagonal, with a
 * block for each pair of {@link ConnectedComponents}; the sum is ln det of a block that has all its
 * dyads, and an approximation for a large one that has most. Other blocks are left out.
 */
final class KroneckerLogDeterminant {
  /**
   * In a smaller block the approximation is poor, and would add singularities that A does not have.
   */
  private static final int MIN_APPROXIMATED = 20;

  /** Factors multiplied before a logarithm is taken, few enough to stay in range. */
  private static final int FACTORS_PER_LOG = 32;

  /** Eigenvalues, by real and imaginary part. */
  private record Eigenvalues(double[] real, double[] imaginary) {
    static final Eigenvalues NONE = new Eigenvalues(new double[0], new double[0]);

    Eigenvalues and(Eigenvalues other) {
      return new Eigenvalues(
          Vectors.joined(real, other.real), Vectors.joined(imaginary, other.imaginary));
    }

    private double leastReal() {
      return IntStream.range(0, real.length)
          .filter(k -> Math.abs(imaginary[k]) < 1e-9)
          .mapToDouble(k -> Math.max(-1, real[k]))
          .reduce(0, Math::min);
    }
  }

  /** One group as the source, with all the target groups whose blocks count. */
  private record BlockRow(Eigenvalues sources, Eigenvalues targets) {}

  private final List<Dependence> kinds;
  private final List<BlockRow> blockRows = new ArrayList<>();
  private final double least;
  private final boolean real;
  private double leastInexact;
  private boolean exact = true;

  KroneckerLogDeterminant(OdPeriod period, List<Dependence> kinds) {
    this.kinds = kinds;
    ConnectedComponents groups = ConnectedComponents.of(period.units());
    List<Eigenvalues> values =
        groups.members().stream().map(units -> eigenvalues(period.units().among(units))).toList();
    least = values.stream().mapToDouble(Eigenvalues::leastReal).min().orElse(0);
    real = values.stream().allMatch(group -> Vectors.maxAbs(group.imaginary) == 0);
    int[][] present = new int[values.size()][values.size()];
    Rows rows = period.rows();
    for (int row = 0; row < rows.size(); row++) {
      if (!(period.zeroed() && period.isSelfDyad(row))) {
        present[groups.group()[rows.source(row)]][groups.group()[rows.target(row)]]++;
      }
    }
    for (int from = 0; from < values.size(); from++) {
      blockRows.add(blockRow(values.get(from), values, present[from]));
    }
  }

  private BlockRow blockRow(Eigenvalues sources, List<Eigenvalues> groups, int[] present) {
    Eigenvalues targets = Eigenvalues.NONE;
    for (int to = 0; to < groups.size(); to++) {
      Eigenvalues group = groups.get(to);
      int cells = sources.real.length * group.real.length;
      boolean approximated = cells >= MIN_APPROXIMATED && 2 * present[to] >= cells;
      if (present[to] > 1 && present[to] < cells) {
        exact = false;
        if (approximated) {
          leastInexact = Math.min(leastInexact, Math.min(sources.leastReal(), group.leastReal()));
        }
      }
      if (cells > 1 && (approximated || present[to] == cells)) {
        targets = targets.and(group);
      }
    }
    return new BlockRow(sources, targets);
  }

  private static Eigenvalues eigenvalues(Weights group) {
    List<Complex_F64> found =
        Spectrum.eigenvalues(group)
            .orElseThrow(
                () ->
                    new EstimationException(
                        "The eigenvalues of the weights could not be found. Make the weights"
                            + " symmetric, or drop their weakest links."));
    // Units on no cycle have the eigenvalue 0.
    return new Eigenvalues(
        Arrays.copyOf(found.stream().mapToDouble(e -> e.real).toArray(), group.size()),
        Arrays.copyOf(found.stream().mapToDouble(e -> e.imaginary).toArray(), group.size()));
  }

  /** The least real eigenvalue of W, or 0 if none is negative. */
  double least() {
    return least;
  }

  /** The same over the blocks for which the sum is only an approximation. */
  double leastInexact() {
    return leastInexact;
  }

  /** Whether the sum is ln det A itself. */
  boolean exact() {
    return exact;
  }

  @SuppressWarnings("EnumOrdinal") // Indexes ρ_d, ρ_o and ρ_w, in the order of Dependence.
  double at(double[] rho) {
    double[] all = new double[Dependence.values().length];
    for (int k = 0; k < rho.length; k++) {
      all[kinds.get(k).ordinal()] = rho[k];
    }
    double sum = 0;
    for (BlockRow blockRow : blockRows) {
      for (int i = 0; i < blockRow.sources.real.length; i++) {
        double x = blockRow.sources.real[i];
        double y = blockRow.sources.imaginary[i];
        // The factor is (1 − ρ_o·λ_i) − (ρ_d + ρ_w·λ_i)·λ_j.
        sum +=
            real
                ? realSum(1 - all[1] * x, all[0] + all[2] * x, blockRow.targets.real)
                : complexSum(
                    new Complex_F64(1 - all[1] * x, -all[1] * y),
                    new Complex_F64(all[0] + all[2] * x, all[2] * y),
                    blockRow.targets);
      }
    }
    return sum;
  }

  private static double realSum(double constant, double slope, double[] values) {
    double sum = 0;
    for (int from = 0; from < values.length; from += FACTORS_PER_LOG) {
      int to = Math.min(values.length, from + FACTORS_PER_LOG);
      double product = 1;
      for (int j = from; j < to; j++) {
        product *= constant - slope * values[j];
      }
      sum += Math.log(Math.abs(product));
    }
    return sum;
  }

  private static double complexSum(Complex_F64 constant, Complex_F64 slope, Eigenvalues values) {
    double sum = 0;
    for (int from = 0; from < values.real.length; from += FACTORS_PER_LOG) {
      double product = 1;
      for (int j = from; j < Math.min(values.real.length, from + FACTORS_PER_LOG); j++) {
        double x = constant.real - slope.real * values.real[j];
        double y = constant.imaginary - slope.imaginary * values.real[j];
        x += slope.imaginary * values.imaginary[j];
        y -= slope.real * values.imaginary[j];
        product *= x * x + y * y;
      }
      sum += Math.log(product) / 2;
    }
    return sum;
  }
}
