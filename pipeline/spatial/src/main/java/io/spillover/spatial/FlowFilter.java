package io.spillover.spatial;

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
final class FlowFilter implements Memo.Sized {
  private record Key(int size, List<Weights> operators) {}

  private final Object identity = new Object();
  private final LagPattern pattern;
  private final Fronts fronts;
  private final double work;

  private FlowFilter(Key key) {
    pattern = LagPattern.of(key.size, key.operators);
    fronts =
        Fronts.of(Adjacency.of(pattern.weights().plusTranspose()))
            .orElseThrow(TooLargeException::new);
    // Both triangles, and as much again for the fronts in progress.
    TooLargeException.check(3 * fronts.entries());
    work = work(fronts);
  }

  static FlowFilter of(int size, List<Weights> operators) {
    Key key = new Key(size, operators);
    return Memo.SHARED.get(key, FlowFilter.class, () -> new FlowFilter(key));
  }

  private static double work(Fronts fronts) {
    double work = 0;
    for (Fronts.Front front : fronts.list()) {
      work += (Math.pow(front.vertices().length, 3) - Math.pow(front.updated(), 3)) / 3;
    }
    return work;
  }

  /** The multiplications in one factorisation, from which budgets are set alike on any machine. */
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
    return SparseFactor.ofGeneral(fronts, matrix(rho))
        .map(SparseFactor::logDeterminant)
        .orElse(Double.NEGATIVE_INFINITY);
  }

  SparseFactor factor(double[] rho) {
    return SparseFactor.ofGeneral(fronts, matrix(rho)).orElseThrow(() -> unstable(rho));
  }

  static UnfitException unstable(double[] rho) {
    return new UnfitException(
        "The weights give no stable model at the spatial coefficients %s. Drop one of the lags, or fill in missing dyads."
            .formatted(Arrays.toString(rho)));
  }

  /** Returns b ↦ A⁻¹b for a ρ that comes only a few times, such as a draw. */
  UnaryOperator<double[]> solver(double[] rho) {
    SparseMatrix matrix = matrix(rho);
    return b -> BiCgStab.solve(matrix, b).orElseGet(() -> factor(rho).solve(b));
  }

  /** The pattern, and the operators in the key. */
  @Override
  public long bytes() {
    return 2 * pattern.weights().bytes() + pattern.part().length + fronts.bytes();
  }
}
