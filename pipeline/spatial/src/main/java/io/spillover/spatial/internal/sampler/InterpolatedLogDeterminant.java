package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.internal.inference.PosteriorDraws;
import io.spillover.spatial.internal.interpolation.Ellipsoid;
import io.spillover.spatial.internal.interpolation.LejaInterpolation;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.od.OdLogDeterminant;
import io.spillover.spatial.internal.od.OdParameterSpace;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.support.Workers;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * ln det A at the speed that a chain needs: the fast approximation, plus a polynomial that
 * interpolates its error. The polynomial serves only in a region about the chains' draws, and is
 * never extrapolated. Beyond the region the value is exact or, if that would take too long, −∞; the
 * region is then moved before any chain comes near its edge.
 */
public final class InterpolatedLogDeterminant {
  /** The error that is aimed for; see {@link #error}. */
  private static final double TARGET_ERROR = 0.02;

  private static final double SPACING = 1e-6;
  private static final int CANDIDATES = 1500;
  private static final int MAX_SHRINKS = 8;
  private static final double MAX_MARGIN = 0.1;

  /** If chains are restricted to the region, draws beyond this radius call for a new one. */
  private static final double EDGE = 0.85;

  /**
   * The part of an ellipsoid within a radius, less the points whose distance to a singularity is
   * under a margin.
   *
   * @param radius under 1 if the polynomial failed on the whole ellipsoid
   */
  private record Region(Ellipsoid ellipsoid, double radius, double margin) {}

  private final OdLogDeterminant determinant;
  private final Region region;
  private final @Nullable ToDoubleFunction<double[]> correction;
  private final boolean restricted;

  private InterpolatedLogDeterminant(
      OdLogDeterminant determinant,
      Region region,
      @Nullable ToDoubleFunction<double[]> correction,
      boolean restricted) {
    this.determinant = determinant;
    this.region = region;
    this.correction = correction;
    this.restricted = restricted;
  }

  /** A rough fit about ρ = 0, where chains start. */
  public static InterpolatedLogDeterminant initial(OdLogDeterminant determinant, Workers workers) {
    Ellipsoid ball =
        Ellipsoid.around(List.of(new double[determinant.parameterSpace().free()]), 1, 0.6);
    return fitted(determinant, new Region(ball, 1, MAX_MARGIN), true, List.of(), workers);
  }

  /**
   * A fit about some draws.
   *
   * @param checked whether to refine it until it is accurate at them, which burn-in does not need
   */
  public InterpolatedLogDeterminant around(List<double[]> draws, boolean checked, Workers workers) {
    boolean restricted = !checked || !determinant.cheap();
    double[] distances =
        draws.stream().mapToDouble(determinant::distanceToSingularity).sorted().toArray();
    double margin =
        Math.min(MAX_MARGIN, SampleStatistics.quantile(distances, restricted ? 0 : 0.02) / 2);
    Ellipsoid ellipsoid =
        restricted
            ? Ellipsoid.around(draws, 6, checked ? 0.1 : 0.2).enclosing(draws, 0.7)
            : Ellipsoid.around(draws, 4.5, 0.05);
    return fitted(
        determinant,
        new Region(ellipsoid, 1, margin),
        restricted,
        checked ? draws : List.of(),
        workers);
  }

  /** Raises the degree, then shrinks the region; if all fails, every value is exact. */
  private static InterpolatedLogDeterminant fitted(
      OdLogDeterminant determinant,
      Region wanted,
      boolean restricted,
      List<double[]> checks,
      Workers workers) {
    int[] sizes = checks.isEmpty() ? new int[] {10} : sizes(determinant);
    Region region = wanted;
    for (int shrinks = 0; shrinks < MAX_SHRINKS && !determinant.approximationIsExact(); shrinks++) {
      for (int nodes : sizes) {
        ToDoubleFunction<double[]> correction = correction(determinant, region, nodes, workers);
        if (correction == null) {
          break;
        }
        InterpolatedLogDeterminant local =
            new InterpolatedLogDeterminant(
                determinant, region, correction, restricted && shrinks == 0);
        if (checks.isEmpty() || local.error(checks, workers) <= TARGET_ERROR) {
          return local;
        }
      }
      region = new Region(region.ellipsoid, 0.75 * region.radius, region.margin);
    }
    return new InterpolatedLogDeterminant(determinant, wanted, null, false);
  }

  /** The numbers of nodes to try, fewer where each takes seconds. */
  private static int[] sizes(OdLogDeterminant determinant) {
    if (determinant.cheap()) {
      return new int[] {56, 165};
    }
    return determinant.work() <= 2e9 ? new int[] {35, 84} : new int[] {20, 56};
  }

  /** Null if A is not stable at some node. */
  private static @Nullable ToDoubleFunction<double[]> correction(
      OdLogDeterminant determinant, Region region, int mostNodes, Workers workers) {
    OdParameterSpace parameterSpace = determinant.parameterSpace();
    RandomGenerator random = new SplittableRandom(0);
    Ellipsoid used = region.ellipsoid.scaled(region.radius);
    List<double[]> candidates =
        Stream.generate(() -> used.point(random))
            .limit(20L * CANDIDATES)
            .filter(free -> parameterSpace.admits(parameterSpace.rho(free)))
            .filter(free -> determinant.distanceToSingularity(free) >= region.margin)
            .limit(CANDIDATES)
            .toList();
    if (candidates.size() < mostNodes) {
      return null;
    }
    LejaInterpolation interpolation = new LejaInterpolation(candidates, mostNodes);
    double[] remainder =
        errorsAt(determinant, interpolation.nodes(), determinant::approximation, workers);
    return Double.isFinite(Vectors.maxAbs(remainder)) ? interpolation.polynomial(remainder) : null;
  }

  private static double[] errorsAt(
      OdLogDeterminant determinant,
      List<double[]> points,
      ToDoubleFunction<double[]> approximation,
      Workers workers) {
    return determinant
        .limit(workers)
        .map(
            points.size(),
            k -> determinant.exact(points.get(k)) - approximation.applyAsDouble(points.get(k)))
        .stream()
        .mapToDouble(gap -> gap)
        .toArray();
  }

  private boolean within(double[] free, double radius, double margins) {
    return region.ellipsoid.radius(free) <= radius
        && determinant.distanceToSingularity(free) >= margins * region.margin;
  }

  public double at(double[] free) {
    if (correction != null && within(free, region.radius, 1)) {
      return determinant.approximation(free) + correction.applyAsDouble(free);
    }
    return restricted ? Double.NEGATIVE_INFINITY : determinant.exact(free);
  }

  /**
   * An approximate gradient for proposals. It never factorises, and is 0 where ρ is not admitted.
   */
  double[] slope(double[] free) {
    ToDoubleFunction<double[]> remainder =
        correction != null && within(free, region.radius, 1) ? correction : unused -> 0;
    double value = determinant.approximation(free) + remainder.applyAsDouble(free);
    double[] slope = new double[free.length];
    for (int j = 0; j < free.length; j++) {
      double[] moved = Vectors.moved(free, j, SPACING);
      double rise = determinant.approximation(moved) + remainder.applyAsDouble(moved) - value;
      slope[j] = Double.isFinite(rise) ? rise / SPACING : 0;
    }
    return slope;
  }

  /**
   * Whether the draws stay away from the boundary that restricts them, or else are mostly in the
   * ellipsoid.
   */
  public boolean covers(List<double[]> draws) {
    if (restricted) {
      return draws.stream().allMatch(free -> within(free, EDGE, 1.3));
    }
    return correction == null
        || draws.stream().filter(free -> within(free, 1, 1)).count() >= 0.9 * draws.size();
  }

  boolean restricted() {
    return restricted;
  }

  /**
   * The standard deviation of the error in ln det A over some of the draws. To first order an error
   * e moves a posterior mean by its covariance with e, so by at most this many posterior standard
   * deviations.
   */
  double error(List<double[]> draws, Workers workers) {
    if (correction == null) {
      return 0;
    }
    List<double[]> points = PosteriorDraws.thinned(draws, determinant.cheap() ? 100 : 8);
    double stdDev = SampleStatistics.stdDev(errorsAt(determinant, points, this::at, workers));
    return Double.isNaN(stdDev) ? Double.MAX_VALUE : stdDev;
  }
}
