package io.spillover.spatial;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * ln det A over all pooled periods, as a function of the free ρ: exactly, by factorising, and by a
 * quick guide. Both are −∞ where ρ is not admitted.
 */
final class FlowDeterminant {
  /** A factorisation of up to this much work takes a few milliseconds. */
  private static final double CHEAP = 1e7;

  /** The periods that have the same operators. */
  private record Block(FlowFilter filter, ToDoubleFunction<double[]> guide, int copies) {}

  private final List<Block> blocks = new ArrayList<>();
  private final Feedback feedback;
  private boolean guideIsExact = true;
  private double leastInexact;

  FlowDeterminant(List<FlowPeriod> periods, FlowOptions options, double bound) {
    boolean dyadic = periods.get(0).rows().dyadic();
    double least = 0;
    double greatest = dyadic ? 1 : 0;
    Map<List<Weights>, List<FlowPeriod>> alike = new LinkedHashMap<>();
    for (FlowPeriod period : periods) {
      List<Weights> key = new ArrayList<>(period.operators());
      key.add(period.units());
      alike.computeIfAbsent(key, unused -> new ArrayList<>()).add(period);
    }
    for (List<FlowPeriod> copies : alike.values()) {
      FlowPeriod period = copies.get(0);
      ToDoubleFunction<double[]> guide;
      if (dyadic) {
        KroneckerDeterminant kronecker = new KroneckerDeterminant(period, options.kinds());
        guideIsExact &= kronecker.exact();
        leastInexact = Math.min(leastInexact, kronecker.leastInexact());
        least = Math.min(least, kronecker.least());
        guide = kronecker::at;
      } else {
        SpatialFilter filter = SpatialFilter.of(period.units());
        double upper = 1 / filter.range().clamp(Double.MAX_VALUE);
        // For asymmetric weights the pivots are sure to be positive only while |ρ|·ω_max < 1.
        boolean symmetric = SymmetricForm.of(period.units().matrix()).isPresent();
        least = Math.min(least, symmetric ? 1 / filter.range().clamp(-Double.MAX_VALUE) : -upper);
        greatest = Math.max(greatest, upper);
        guide = rho -> filter.logDeterminantCurve(rho[0]).value();
      }
      blocks.add(new Block(period.filter(), guide, copies.size()));
    }
    List<Dependence> kinds = dyadic ? options.kinds() : List.of(Dependence.DESTINATION);
    List<String> names =
        dyadic ? kinds.stream().map(Dependence::term).toList() : List.of("spatial_lag");
    feedback = new Feedback(kinds, names, dyadic && options.separable(), least, greatest, bound);
  }

  Feedback feedback() {
    return feedback;
  }

  /** As for units, and for dyads if none is absent. */
  boolean guideIsExact() {
    return guideIsExact;
  }

  double work() {
    return blocks.stream().mapToDouble(block -> block.filter.work()).sum();
  }

  boolean cheap() {
    return work() <= CHEAP;
  }

  /** As many of the workers as may factorise at once. */
  Workers limit(Workers workers) {
    return workers.holding(
        blocks.stream().mapToLong(block -> block.filter.factorBytes()).max().orElse(0));
  }

  /** How far ρ is from where the guide's error may be singular: 1 at ρ = 0. */
  double clearance(double[] free) {
    return feedback.slack(feedback.rho(free), leastInexact);
  }

  double guide(double[] free) {
    return sum(free, false);
  }

  double exact(double[] free) {
    return sum(free, !guideIsExact);
  }

  private double sum(double[] free, boolean factorise) {
    double[] rho = feedback.rho(free);
    if (!feedback.admits(rho)) {
      return Double.NEGATIVE_INFINITY;
    }
    double sum = 0;
    for (Block block : blocks) {
      sum +=
          block.copies
              * (factorise ? block.filter.logDeterminant(rho) : block.guide.applyAsDouble(rho));
    }
    return sum;
  }
}
