package io.spillover.spatial.internal.od;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.support.Workers;
import io.spillover.spatial.internal.weights.SpatialFilter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * ln det A over all pooled periods, as a function of the free ρ: exactly, by factorising, and by a
 * fast approximation. Both are −∞ where ρ is not admitted.
 */
public final class OdLogDeterminant {
  /** A factorisation of up to this much work takes a few milliseconds. */
  private static final double CHEAP = 1e7;

  /** The periods that have the same operators. */
  private record Block(OdFilter filter, ToDoubleFunction<double[]> approximation, int copies) {}

  private final List<Block> blocks = new ArrayList<>();
  private final OdParameterSpace parameterSpace;
  private boolean approximationIsExact = true;
  private double leastInexact;

  OdLogDeterminant(List<OdPeriod> periods, FlowOptions options, double bound) {
    boolean dyadic = periods.get(0).rows().dyadic();
    double least = 0;
    double greatest = dyadic ? 1 : 0;
    Map<List<Weights>, List<OdPeriod>> alike = new LinkedHashMap<>();
    for (OdPeriod period : periods) {
      List<Weights> key = new ArrayList<>(period.operators());
      key.add(period.units());
      alike.computeIfAbsent(key, unused -> new ArrayList<>()).add(period);
    }
    for (List<OdPeriod> copies : alike.values()) {
      OdPeriod period = copies.get(0);
      ToDoubleFunction<double[]> approximation;
      if (dyadic) {
        KroneckerLogDeterminant kronecker =
            new KroneckerLogDeterminant(period, OdOperators.kinds(options));
        approximationIsExact &= kronecker.exact();
        leastInexact = Math.min(leastInexact, kronecker.leastInexact());
        least = Math.min(least, kronecker.least());
        approximation = kronecker::at;
      } else {
        SpatialFilter filter = SpatialFilter.of(period.units());
        double upper = 1 / filter.range().clamp(Double.MAX_VALUE);
        // No modulus exceeds ω_max, so the lower end, which may be costly, binds only beyond this.
        boolean binds = upper * bound > 1 + 1e-5;
        least = Math.min(least, binds ? 1 / filter.range().clamp(-bound) : -upper);
        greatest = Math.max(greatest, upper);
        approximation = rho -> filter.logDeterminantCurve(rho[0]).value();
      }
      blocks.add(new Block(period.filter(), approximation, copies.size()));
    }
    List<Dependence> kinds = dyadic ? OdOperators.kinds(options) : List.of(Dependence.DESTINATION);
    List<String> names =
        dyadic ? kinds.stream().map(Dependence::term).toList() : List.of("spatial_lag");
    parameterSpace =
        new OdParameterSpace(kinds, names, dyadic && options.separable(), least, greatest, bound);
  }

  public OdParameterSpace parameterSpace() {
    return parameterSpace;
  }

  /** True for units, and for dyads if none is absent. */
  public boolean approximationIsExact() {
    return approximationIsExact;
  }

  public double work() {
    return blocks.stream().mapToDouble(block -> block.filter.work()).sum();
  }

  public boolean cheap() {
    return work() <= CHEAP;
  }

  /** As many of the workers as may factorise at once. */
  public Workers limit(Workers workers) {
    return workers.limitedByMemory(
        blocks.stream().mapToLong(block -> block.filter.factorBytes()).max().orElse(0));
  }

  /** How far ρ is from where the approximation's error may be singular: 1 at ρ = 0. */
  public double distanceToSingularity(double[] free) {
    return parameterSpace.slack(parameterSpace.rho(free), leastInexact);
  }

  public double approximation(double[] free) {
    return sum(free, false);
  }

  public double exact(double[] free) {
    return sum(free, !approximationIsExact);
  }

  private double sum(double[] free, boolean factorise) {
    double[] rho = parameterSpace.rho(free);
    if (!parameterSpace.admits(rho)) {
      return Double.NEGATIVE_INFINITY;
    }
    double sum = 0;
    for (Block block : blocks) {
      sum +=
          block.copies
              * (factorise
                  ? block.filter.logDeterminant(rho)
                  : block.approximation.applyAsDouble(rho));
    }
    return sum;
  }
}
