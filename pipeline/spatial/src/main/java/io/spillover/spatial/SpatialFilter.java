package io.spillover.spatial;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.ejml.data.Complex_F64;
import org.jspecify.annotations.Nullable;

/**
 * The matrices A = I − ρW of one set of weights: the range of ρ, ln det A, and A⁻¹. Thread-safe,
 * and shared among all fits whose weights have the same content.
 *
 * <p>Small weights that are dense or asymmetric are handled by their eigenvalues. All others are
 * factorised: by LDL′ if they have a {@link SymmetricForm}, else by LU. Methods that factorise may
 * throw {@link TooLargeException}.
 */
final class SpatialFilter implements Memo.Sized {
  /** The general eigenvalue solver takes about 0.2 s at this size, and grows with its cube. */
  private static final int MAX_EIGEN_SIZE = 300;

  /** How many log-determinants are remembered, and how many series. */
  private static final int MAX_REMEMBERED = 128;

  /** Names a cached factorisation without keeping its filter on the heap. */
  private record FactorKey(Object filter, double rho) {}

  private final Object identity = new Object();
  private final SparseMatrix weights;
  private final SparseMatrix pattern;
  private final @Nullable SymmetricForm symmetric;
  private final @Nullable List<Complex_F64> eigenvalues;
  private final @Nullable Fronts fronts;
  private final Spectrum spectrum;
  private final Map<Double, Double> logDeterminants = new ConcurrentHashMap<>();
  private final Map<Double, Chebyshev> seriesByCentre = new ConcurrentHashMap<>();

  private SpatialFilter(Weights given) {
    weights = given.matrix();
    pattern = SparseMatrix.identity(given.size()).plus(0, weights.plusTranspose());
    symmetric = SymmetricForm.of(weights).orElse(null);
    Adjacency graph = Adjacency.of(pattern);
    boolean byEigenvalues = given.size() <= MAX_EIGEN_SIZE && (symmetric == null || graph.dense());
    eigenvalues = byEigenvalues ? Spectrum.eigenvalues(given).orElse(null) : null;
    fronts = eigenvalues == null ? Fronts.of(graph).orElse(null) : null;
    if (eigenvalues != null) {
      spectrum = Spectrum.of(weights, eigenvalues);
    } else {
      spectrum =
          symmetric == null ? Spectrum.ofGeneral(given) : Spectrum.ofSymmetric(weights, symmetric);
    }
  }

  static SpatialFilter of(Weights weights) {
    return Memo.SHARED.get(weights, SpatialFilter.class, () -> new SpatialFilter(weights));
  }

  Range range() {
    return spectrum.range();
  }

  /** A distance from ρ within which A stays invertible: the scale on which A⁻¹ changes. */
  double clearance(double rho) {
    return range().bounded() ? spectrum.clearance(rho) : reach();
  }

  /** The reciprocal of the largest row sum: a typical size for ρ, even if its range has no ends. */
  double reach() {
    double rowSum = Vectors.maxAbs(weights.times(Vectors.filled(weights.size(), 1)));
    return rowSum > 0 ? 1 / rowSum : 1;
  }

  private SparseMatrix matrix(double rho) {
    return SparseMatrix.identity(weights.size()).plus(-rho, weights);
  }

  /** Returns ln det A, at the cost of one factorisation. */
  double logDeterminant(double rho) {
    if (rho == 0 || eigenvalues != null || !range().bounded()) {
      return rho == 0 ? 0 : logDeterminantCurve(rho).value();
    }
    return remembered(logDeterminants, rho, () -> factorise(rho).logDeterminant());
  }

  /**
   * Returns ln det A with its derivatives, −tr(A⁻¹W) and −tr((A⁻¹W)²). A series through 16 exact
   * values agrees with ln det A to rounding on ρ's piece, and serves every later ρ in that piece.
   */
  Curve logDeterminantCurve(double rho) {
    requireInRange(rho);
    if (eigenvalues != null) {
      return fromEigenvalues(eigenvalues, rho);
    }
    if (!range().bounded()) {
      return Curve.ZERO;
    }
    Chebyshev.Piece piece = piece(rho);
    return remembered(
            seriesByCentre,
            piece.centre(),
            () -> Chebyshev.interpolate(node -> factorise(node).logDeterminant(), piece))
        .at(rho);
  }

  /**
   * Halves a bounded range towards ρ until the piece is short beside its clearance. The pieces
   * depend on the weights alone, never on what was asked before.
   */
  Chebyshev.Piece piece(double rho) {
    requireInRange(rho);
    double centre = (range().lower() + range().upper()) / 2;
    double halfWidth = range().upper() - centre;
    while (halfWidth * Chebyshev.CLEARANCE > spectrum.clearance(centre)) {
      halfWidth /= 2;
      centre += rho < centre ? -halfWidth : halfWidth;
    }
    return new Chebyshev.Piece(centre, halfWidth);
  }

  private static <T> T remembered(Map<Double, T> known, double key, Supplier<T> compute) {
    T value = known.get(key);
    if (value == null) {
      value = compute.get();
      if (known.size() >= MAX_REMEMBERED) {
        known.clear();
      }
      known.put(key, value);
    }
    return value;
  }

  /** With q = ω/(1 − ρω), the sums of ln|1 − ρω|, −Re q and −Re q². */
  private static Curve fromEigenvalues(List<Complex_F64> eigenvalues, double rho) {
    Curve sum = Curve.ZERO;
    for (Complex_F64 omega : eigenvalues) {
      Complex_F64 gap = new Complex_F64(1 - rho * omega.real, -rho * omega.imaginary);
      Complex_F64 q = omega.divide(gap);
      sum = sum.plus(-1, new Curve(-StrictMath.log(gap.getMagnitude()), q.real, q.times(q).real));
    }
    return sum;
  }

  /** A⁻¹, remembered for as long as there is room. */
  Multiplier multiplier(double rho) {
    return Memo.SHARED.get(new FactorKey(identity, rho), Multiplier.class, () -> factorise(rho));
  }

  /** A⁻¹ for a ρ that will not come again, such as a random draw. */
  Multiplier factorise(double rho) {
    requireInRange(rho);
    if (eigenvalues != null) {
      return DenseMultiplier.of(matrix(rho), pattern, logDeterminant(rho));
    }
    if (fronts == null) {
      throw new TooLargeException();
    }
    Optional<SparseFactor> factor =
        symmetric == null
            ? SparseFactor.ofGeneral(fronts, matrix(rho))
            : SparseFactor.ofSymmetric(fronts, pattern.plus(-rho, symmetric.matrix()));
    return new SparseMultiplier(
        factor.orElseThrow(() -> outOfRange(rho)),
        pattern,
        symmetric == null ? Vectors.filled(weights.size(), 1) : symmetric.scale());
  }

  private void requireInRange(double rho) {
    if (!(rho > range().lower() && rho < range().upper())) {
      throw outOfRange(rho);
    }
  }

  private UnfitException outOfRange(double rho) {
    return new UnfitException(
        "The weights give no stable model at a spatial coefficient of %s, which is not inside its range %s."
            .formatted(rho, range().describe()));
  }

  /** The key and the matrices, with allowances for the eigenvalues and what is remembered. */
  @Override
  public long bytes() {
    return 3 * weights.bytes()
        + pattern.bytes()
        + (fronts == null ? 0 : fronts.bytes())
        + 48L * weights.size()
        + 320L * MAX_REMEMBERED;
  }
}
