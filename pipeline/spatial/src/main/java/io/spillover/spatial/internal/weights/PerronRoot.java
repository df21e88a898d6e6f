package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.Arnoldi;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sparse.AssemblyTree;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Optional;

/**
 * The spectral radius ρ of non-negative weights: the largest over their irreducible blocks.
 *
 * <p>A block's root is bracketed, so a small spectral gap cannot pass for convergence. For any
 * positive x, ρ lies between the least and the greatest (Wx)ᵢ/xᵢ (Collatz and Wielandt); and σ > ρ
 * exactly when elimination on σI − W meets only positive pivots. Power iteration comes first: it
 * suffices on well-connected graphs, the ones on which elimination is expensive.
 */
final class PerronRoot {
  private static final double TOLERANCE = 1e-13;
  private static final int POWER_STEPS = 500;
  private static final int INVERSE_STEPS = 30;
  private static final int ROUNDS_BEFORE_BISECTING = 6;

  /**
   * Beyond these sizes of a factor and of its densest part, repeated elimination is too expensive.
   */
  private static final long MAX_ENTRIES = 12_000_000;

  private static final int MAX_FRONT = 2500;

  /** Keeps x positive where the eigenvector decays beyond the range of a double. */
  private static final double FLOOR = 1e-250;

  private final Weights block;
  private double[] vector;
  private double lower = Double.MIN_NORMAL;
  private double upper = Double.POSITIVE_INFINITY;

  private PerronRoot(Weights block) {
    this.block = block;
    vector = Vectors.filled(block.size(), 1);
  }

  static double of(Weights weights) {
    double largest = 0;
    for (Weights block : StrongComponents.blocks(weights)) {
      largest = new PerronRoot(block).atLeast(largest);
    }
    return largest;
  }

  /** The greater of the block's root and {@code known}. */
  private double atLeast(double known) {
    for (int step = 0; step < POWER_STEPS && isUnresolved(known); step++) {
      double[] next = narrowBracket();
      // The shift breaks the tie in modulus among the eigenvalues of a periodic matrix.
      Vectors.addScaled(next, upper / 4, vector);
      moveTo(next);
    }
    if (isUnresolved(known)) {
      Optional<AssemblyTree> fronts =
          AssemblyTree.of(AdjacencyGraph.of(WeightMatrices.matrix(block).plusTranspose()))
              .filter(found -> found.entries() <= MAX_ENTRIES && found.widest() <= MAX_FRONT);
      if (fronts.isEmpty()) {
        return Math.max(known, Arnoldi.rightmostEigenvalue(block, vector));
      }
      narrowByElimination(fronts.get(), known);
    }
    return upper <= known ? known : Math.max(known, (lower + upper) / 2);
  }

  /** Inverse iteration just below the upper bound; if that is slow, every other round bisects. */
  private void narrowByElimination(AssemblyTree fronts, double known) {
    for (int round = 0; isUnresolved(known); round++) {
      boolean bisect = round >= ROUNDS_BEFORE_BISECTING && round % 2 == 0;
      double shift = bisect ? Math.sqrt(lower) * Math.sqrt(upper) : upper * (1 - TOLERANCE / 2);
      Optional<MultifrontalFactor> factor =
          MultifrontalFactor.ofGeneral(fronts, WeightMatrices.matrix(block).filter(1 / shift));
      if (factor.isPresent()) {
        upper = shift;
        for (int step = 0; step < INVERSE_STEPS && moveTo(factor.get().solve(vector)); step++) {
          narrowBracket();
        }
      } else {
        lower = shift;
      }
    }
  }

  private boolean isUnresolved(double known) {
    return upper > known && lower < upper * (1 - TOLERANCE);
  }

  /** Narrows the bracket by the current vector x, and returns Wx. */
  private double[] narrowBracket() {
    Interrupts.check();
    double[] product = block.times(vector);
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    for (int i = 0; i < product.length; i++) {
      double ratio = product[i] / vector[i];
      least = Math.min(least, ratio);
      greatest = Math.max(greatest, ratio);
    }
    lower = Math.max(lower, least);
    upper = Math.min(upper, greatest);
    return product;
  }

  /** Takes over {@code next} as the current vector, unless it has left the range of a double. */
  private boolean moveTo(double[] next) {
    double largest = Vectors.maxAbs(next);
    if (!Double.isFinite(largest) || largest == 0) {
      return false;
    }
    for (int i = 0; i < next.length; i++) {
      next[i] = Math.max(next[i] / largest, FLOOR);
    }
    vector = next;
    return true;
  }
}
