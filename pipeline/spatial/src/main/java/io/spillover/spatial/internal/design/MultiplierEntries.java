package io.spillover.spatial.internal.design;

import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.sparse.AssemblyTree;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.sparse.SelectedInverse;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Workers;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a multiplier S = A⁻¹ that direct effects need. The diagonal of S·diag(D)·M takes S
 * on the pattern of M′. Thread-safe.
 *
 * <p>Within the pattern of A these come from its own factor. A lag under other weights, or a lag of
 * a lag, reaches further. Then S is solved for column by column, or for a large sample A is
 * factorised on the wider pattern. Both are exact. If both cost too much, the channels that reach
 * beyond A are not covered.
 */
public final class MultiplierEntries {
  /** The most multiplications spent on solving for all columns of S. */
  private static final double MAX_COLUMN_WORK = 4e9;

  /** The multiplications that a wider factorisation may always take. */
  private static final double MAX_FACTOR_WORK = 1e10;

  /** Beyond that, how many times the cost of A's own factorisation it may take. */
  private static final double MAX_GROWTH = 30;

  private final Map<Channel, SparseMatrix> channels = new HashMap<>();
  private final SparseMatrix pattern;
  private final boolean beyondLinks;
  private final @Nullable AssemblyTree wideFronts;

  /**
   * Plans the work for some derivatives by rows' own variables.
   *
   * @param links gives a matrix with the pattern of A off its diagonal
   */
  public MultiplierEntries(
      int size, Supplier<SparseMatrix> links, Collection<TermDerivative> derivatives) {
    derivatives.stream()
        .map(TermDerivative::channel)
        .distinct()
        .forEach(channel -> channel.matrix().ifPresent(matrix -> channels.put(channel, matrix)));
    SparseMatrix wanted = symmetricPattern(size, channels.values());
    AssemblyTree fronts = null;
    boolean beyond = false;
    if (channels.keySet().stream()
        .anyMatch(channel -> channel.lags() != null || channel.role() == Role.NEIGHBOURS)) {
      SparseMatrix linked = symmetricPattern(size, List.of(links.get()));
      beyond = !contains(linked, wanted);
      Optional<AssemblyTree> own = beyond ? analyse(linked) : Optional.empty();
      if (beyond
          && 2.0 * size * own.map(AssemblyTree::entries).orElse((long) size * size)
              > MAX_COLUMN_WORK) {
        double limit =
            Math.max(MAX_FACTOR_WORK, MAX_GROWTH * own.map(tree -> work(tree)).orElse(0.0));
        fronts = analyse(linked.plus(1, wanted)).filter(tree -> work(tree) <= limit).orElse(null);
        if (fronts == null) {
          channels.values().removeIf(matrix -> !contains(linked, matrix));
          wanted = symmetricPattern(size, channels.values());
          beyond = false;
        }
      }
    }
    pattern = wanted;
    beyondLinks = beyond;
    wideFronts = fronts;
  }

  /** For A = I − ρW. */
  public MultiplierEntries(Weights weights, Map<String, List<TermDerivative>> derivatives) {
    this(
        weights.size(),
        () -> WeightMatrices.matrix(weights),
        derivatives.values().stream().flatMap(List::stream).toList());
  }

  private static SparseMatrix symmetricPattern(int size, Collection<SparseMatrix> matrices) {
    SparseMatrix union = SparseMatrix.identity(size);
    for (SparseMatrix matrix : matrices) {
      union = union.plus(0, matrix);
    }
    return union.plusTranspose();
  }

  private static boolean contains(SparseMatrix pattern, SparseMatrix other) {
    return pattern.plus(0, other).column().length == pattern.column().length;
  }

  private static Optional<AssemblyTree> analyse(SparseMatrix pattern) {
    return AssemblyTree.of(AdjacencyGraph.of(pattern));
  }

  private static double work(AssemblyTree fronts) {
    return fronts.list().stream()
        .mapToDouble(f -> (Math.pow(f.vertices().length, 3) - Math.pow(f.updated(), 3)) / 3)
        .sum();
  }

  /** Whether the direct effect through a channel can be had. */
  public boolean covers(Channel channel) {
    return channels.containsKey(channel);
  }

  /** The entries, from the multiplier of I − ρW. */
  public SparseMatrix of(SpatialMultiplier multiplier, Weights weights, double rho) {
    return of(multiplier, () -> WeightMatrices.matrix(weights).filter(rho));
  }

  /** The entries, from the multiplier of any A. */
  public SparseMatrix of(SpatialMultiplier multiplier, Supplier<SparseMatrix> matrix) {
    return beyondLinks ? beyondLinks(matrix.get(), multiplier::times) : multiplier.selected();
  }

  /** The entries, from the factor of A. */
  public SparseMatrix of(MultifrontalFactor factor, Supplier<SparseMatrix> matrix) {
    return beyondLinks
        ? beyondLinks(matrix.get(), factor::solve)
        : SelectedInverse.of(factor, pattern, Workers.ONE);
  }

  private SparseMatrix beyondLinks(SparseMatrix matrix, UnaryOperator<double[]> solver) {
    return Optional.ofNullable(wideFronts)
        .flatMap(fronts -> MultifrontalFactor.ofGeneral(fronts, matrix))
        .map(factor -> SelectedInverse.of(factor, pattern, Workers.ONE))
        .orElseGet(() -> byColumns(solver));
  }

  /** The pattern is symmetric, so row k of it takes column k of S, and gives S′. */
  private SparseMatrix byColumns(UnaryOperator<double[]> solver) {
    double[] values = new double[pattern.column().length];
    for (int k = 0; k < pattern.size(); k++) {
      Interrupts.check();
      double[] impulse = new double[pattern.size()];
      impulse[k] = 1;
      double[] column = solver.apply(impulse);
      for (int e = pattern.start()[k]; e < pattern.start()[k + 1]; e++) {
        values[e] = column[pattern.column()[e]];
      }
    }
    return pattern.withValues(values).transpose();
  }

  /** The diagonal of entries·diag(D)·M; 0 for a channel that is not covered. */
  public double[] diagonal(SparseMatrix entries, double[] slopes, Channel channel) {
    SparseMatrix matrix = channels.get(channel);
    return matrix == null ? new double[slopes.length] : entries.diagonalOfProduct(slopes, matrix);
  }
}
