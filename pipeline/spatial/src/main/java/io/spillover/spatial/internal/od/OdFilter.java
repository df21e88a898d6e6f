package io.spillover.spatial.internal.od;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.BiCgStab;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.sparse.AssemblyTree;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.LruCache;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The matrices A = I − Σρ·W of one period's operators. Thread-safe, and shared among all fits whose
 * operators have the same content.
 *
 * <p>A counts as stable where every pivot of its LU factorisation is positive. That holds at ρ = 0
 * and ends before det A reaches 0, even where two eigenvalues would cross together.
 */
public final class OdFilter implements LruCache.Sized {
  private record Key(int size, List<Weights> operators) {}

  private final Object identity = new Object();
  private final OdSparsityPattern pattern;
  private final AssemblyTree fronts;
  private final double work;

  private OdFilter(Key key) {
    pattern = OdSparsityPattern.of(key.size, key.operators);
    fronts =
        AssemblyTree.of(AdjacencyGraph.of(pattern.weights().plusTranspose()))
            .orElseThrow(FillInException::new);
    // Both triangles, and as much again for the fronts in progress.
    FillInException.check(3 * fronts.entries());
    work = work(fronts);
  }

  static OdFilter of(int size, List<Weights> operators) {
    Key key = new Key(size, operators);
    return LruCache.SHARED.get(key, OdFilter.class, () -> new OdFilter(key));
  }

  private static double work(AssemblyTree fronts) {
    double work = 0;
    for (AssemblyTree.Front front : fronts.list()) {
      work += (Math.pow(front.vertices().length, 3) - Math.pow(front.updated(), 3)) / 3;
    }
    return work;
  }

  /**
   * The multiplications in one factorisation, which is a measure of cost that is the same on every
   * machine.
   */
  double work() {
    return work;
  }

  /** About the heap that one factorisation holds at its peak. */
  long factorBytes() {
    return 24 * fronts.entries() + 2 * pattern.weights().bytes();
  }

  /** Stands for this filter in a cache's key, without keeping it on the heap. */
  Object identity() {
    return identity;
  }

  int size() {
    return pattern.weights().size();
  }

  SparseMatrix matrix(double[] rho) {
    return pattern.at(rho);
  }

  /** Returns ln det A, or −∞ if A is not stable. */
  double logDeterminant(double[] rho) {
    return MultifrontalFactor.ofGeneral(fronts, matrix(rho))
        .map(MultifrontalFactor::logDeterminant)
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /**
   * Factorises A. The range of a single negative ρ is known exactly, and may pass a negative pivot.
   */
  public MultifrontalFactor factor(double[] rho) {
    return (rho.length == 1 && rho[0] < 0
            ? MultifrontalFactor.ofIndefinite(fronts, matrix(rho))
            : MultifrontalFactor.ofGeneral(fronts, matrix(rho)))
        .orElseThrow(() -> unstable(rho));
  }

  static EstimationException unstable(double[] rho) {
    return new EstimationException(
        "The weights give no stable model at the spatial coefficients %s. Drop one of the lags, or fill in missing dyads."
            .formatted(Arrays.toString(rho)));
  }

  /** Returns b ↦ A⁻¹b for a ρ that comes only a few times, such as a draw. */
  public UnaryOperator<double[]> solver(double[] rho) {
    SparseMatrix matrix = matrix(rho);
    return b -> BiCgStab.solve(matrix, b).orElseGet(() -> factor(rho).solve(b));
  }

  /** The pattern, and the operators in the key. */
  @Override
  public long bytes() {
    return 2 * pattern.weights().bytes() + pattern.part().length + fronts.bytes();
  }
}
