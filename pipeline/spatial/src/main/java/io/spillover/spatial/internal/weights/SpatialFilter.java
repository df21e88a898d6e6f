package io.spillover.spatial.internal.weights;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.interpolation.ChebyshevSeries;
import io.spillover.spatial.internal.interpolation.ValueAndDerivatives;
import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sparse.AssemblyTree;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.LruCache;
import io.spillover.spatial.internal.support.Workers;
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
 * throw {@link FillInException}.
 */
public final class SpatialFilter implements LruCache.Sized {
  /** The general eigenvalue solver takes about 0.2 s at this size, and grows with its cube. */
  private static final int MAX_EIGEN_SIZE = 300;

  /** How many log-determinants are cached, and how many series. */
  private static final int MAX_CACHED = 128;

  /**
   * Nearer than this share to the inner bound, the distance that it guarantees is of little use.
   */
  private static final double NEAR_INNER_BOUND = 0.99;

  /** Names a cached factorisation without keeping its filter on the heap. */
  private record FactorKey(Object filter, double rho) {}

  private final Object identity = new Object();
  private final SparseMatrix weights;
  private final SparseMatrix pattern;
  private final @Nullable SymmetricForm symmetric;
  private final @Nullable List<Complex_F64> eigenvalues;
  private final @Nullable AssemblyTree fronts;
  private final Spectrum spectrum;
  private final ParameterSpace range;
  private volatile @Nullable LowerRange lowerRange;
  private final Map<Double, Double> logDeterminants = new ConcurrentHashMap<>();
  private final Map<Double, ChebyshevSeries> seriesByCentre = new ConcurrentHashMap<>();

  private SpatialFilter(Weights given) {
    weights = WeightMatrices.matrix(given);
    pattern = SparseMatrix.identity(given.size()).plus(0, weights.plusTranspose());
    symmetric = SymmetricForm.of(weights).orElse(null);
    AdjacencyGraph graph = AdjacencyGraph.of(pattern);
    boolean byEigenvalues = given.size() <= MAX_EIGEN_SIZE && (symmetric == null || graph.dense());
    eigenvalues = byEigenvalues ? Spectrum.eigenvalues(given).orElse(null) : null;
    fronts = eigenvalues == null ? AssemblyTree.of(graph).orElse(null) : null;
    if (eigenvalues != null) {
      spectrum = Spectrum.of(weights, eigenvalues);
    } else {
      spectrum =
          symmetric == null ? Spectrum.ofGeneral(given) : Spectrum.ofSymmetric(weights, symmetric);
    }
    ParameterSpace inner = spectrum.range();
    range =
        spectrum.real() || !inner.bounded()
            ? inner
            : new ParameterSpace(inner.innerLower(), inner.upper(), () -> lowerRange().end());
  }

  public static SpatialFilter of(Weights weights) {
    return LruCache.SHARED.get(weights, SpatialFilter.class, () -> new SpatialFilter(weights));
  }

  public ParameterSpace range() {
    return range;
  }

  /** Threads that race here find the same answer. */
  private LowerRange lowerRange() {
    LowerRange found = lowerRange;
    if (found == null) {
      found =
          LowerRange.of(
              range.innerLower(),
              rho ->
                  eigenvalues == null
                      ? NearestSingularity.of(weights, fronts, rho)
                      : NearestSingularity.among(eigenvalues, rho));
      lowerRange = found;
    }
    return found;
  }

  private boolean needsLowerRange(double rho) {
    return !spectrum.real() && rho < NEAR_INNER_BOUND * range.innerLower();
  }

  /** A distance from ρ within which A stays invertible: the scale on which A⁻¹ changes. */
  public double distanceToSingularity(double rho) {
    if (!range.bounded()) {
      return inverseMaxRowSum();
    }
    double distance = spectrum.distanceToSingularity(rho);
    return needsLowerRange(rho)
        ? Math.max(distance, lowerRange().distanceToSingularity(rho))
        : distance;
  }

  /** The reciprocal of the largest row sum: a typical size for ρ, even if its range has no ends. */
  double inverseMaxRowSum() {
    double rowSum = Vectors.maxAbs(weights.rowSums());
    return rowSum > 0 ? 1 / rowSum : 1;
  }

  /** Returns ln det A, at the cost of one factorisation. */
  double logDeterminant(double rho) {
    if (rho == 0 || eigenvalues != null || !range().bounded()) {
      return rho == 0 ? 0 : logDeterminantCurve(rho).value();
    }
    return cached(logDeterminants, rho, () -> factorise(rho).logDeterminant());
  }

  /**
   * Returns ln det A with its derivatives, −tr(A⁻¹W) and −tr((A⁻¹W)²). A series through 16 exact
   * values agrees with ln det A to rounding on ρ's subinterval, and serves every later ρ in it.
   */
  public ValueAndDerivatives logDeterminantCurve(double rho) {
    requireInRange(rho);
    if (eigenvalues != null) {
      return fromEigenvalues(eigenvalues, rho);
    }
    if (!range().bounded()) {
      return ValueAndDerivatives.ZERO;
    }
    ChebyshevSeries.Interval interval = interval(rho);
    return cached(
            seriesByCentre,
            interval.centre(),
            () -> ChebyshevSeries.interpolate(node -> factorise(node).logDeterminant(), interval))
        .at(rho);
  }

  /**
   * Bisects a bounded range towards ρ until the subinterval is short beside its distance to a
   * singularity. The subintervals depend on the weights alone, never on what was asked before.
   */
  ChebyshevSeries.Interval interval(double rho) {
    requireInRange(rho);
    boolean low = needsLowerRange(rho);
    double centre = ((low ? range.lower() : range.innerLower()) + range.upper()) / 2;
    double halfWidth = range().upper() - centre;
    while (halfWidth * ChebyshevSeries.MIN_SINGULARITY_DISTANCE
        > (low ? distanceToSingularity(centre) : spectrum.distanceToSingularity(centre))) {
      halfWidth /= 2;
      centre += rho < centre ? -halfWidth : halfWidth;
    }
    return new ChebyshevSeries.Interval(centre, halfWidth);
  }

  private static <T> T cached(Map<Double, T> known, double key, Supplier<T> compute) {
    T value = known.get(key);
    if (value == null) {
      value = compute.get();
      if (known.size() >= MAX_CACHED) {
        known.clear();
      }
      known.put(key, value);
    }
    return value;
  }

  /** With q = ω/(1 − ρω), the sums of ln|1 − ρω|, −Re q and −Re q². */
  private static ValueAndDerivatives fromEigenvalues(List<Complex_F64> eigenvalues, double rho) {
    ValueAndDerivatives sum = ValueAndDerivatives.ZERO;
    for (Complex_F64 omega : eigenvalues) {
      Complex_F64 gap = new Complex_F64(1 - rho * omega.real, -rho * omega.imaginary);
      Complex_F64 q = omega.divide(gap);
      sum =
          sum.plus(
              -1,
              new ValueAndDerivatives(
                  -StrictMath.log(gap.getMagnitude()), q.real, q.times(q).real));
    }
    return sum;
  }

  /** A⁻¹, cached for as long as there is room. */
  public SpatialMultiplier multiplier(double rho) {
    return LruCache.SHARED.get(
        new FactorKey(identity, rho), SpatialMultiplier.class, () -> factorise(rho));
  }

  /** A⁻¹ for a ρ that will not come again, such as a random draw. */
  public SpatialMultiplier factorise(double rho) {
    requireInRange(rho);
    if (eigenvalues != null) {
      return DenseMultiplier.of(weights.filter(rho), pattern, logDeterminant(rho));
    }
    if (fronts == null) {
      throw new FillInException();
    }
    Optional<MultifrontalFactor> factor;
    if (symmetric != null) {
      factor =
          MultifrontalFactor.ofSymmetric(
              fronts, pattern.plus(-rho, symmetric.matrix()), Workers.ONE);
    } else if (rho > range.innerLower()) {
      factor = MultifrontalFactor.ofGeneral(fronts, weights.filter(rho));
    } else {
      factor = MultifrontalFactor.ofIndefinite(fronts, weights.filter(rho));
    }
    return new SparseMultiplier(
        factor.orElseThrow(() -> outOfRange(rho)),
        pattern,
        symmetric == null ? Vectors.filled(weights.size(), 1) : symmetric.scale());
  }

  private void requireInRange(double rho) {
    if (!range.contains(rho)) {
      throw outOfRange(rho);
    }
  }

  private EstimationException outOfRange(double rho) {
    return new EstimationException(
        "The weights give no stable model at a spatial coefficient of %s, which is not inside its range %s."
            .formatted(rho, range().describe()));
  }

  /** The key and the matrices, with allowances for the eigenvalues and the cached values. */
  @Override
  public long bytes() {
    return 3 * weights.bytes()
        + pattern.bytes()
        + (fronts == null ? 0 : fronts.bytes())
        + 48L * weights.size()
        + 320L * MAX_CACHED;
  }
}
