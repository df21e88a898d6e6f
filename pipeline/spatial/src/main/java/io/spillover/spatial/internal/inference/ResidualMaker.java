package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Sample;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.effects.Groups;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.moran.MoranStatistics;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The projection P = I − G − QQ′, where G gives the means of some groups, and the orthonormal
 * columns Q have none. It has the traces that tests of residuals need.
 */
final class ResidualMaker {
  /** Q is dense, and takes rows × columns² steps to make. */
  private static final double MAX_STEPS = 1e9;

  private final @Nullable Groups groups;
  private final double[] sizes;
  private final List<double[]> columns;

  /**
   * With U = (W + W′)/2 and ν the rank of P: tr(PU), 2·tr((PU)²), ν, and 2·tr(U²), which is the
   * scale of their rounding errors.
   */
  record Traces(double first, double second, double degrees, double whole) {
    /** The information about a spatial error coefficient, net of σ². */
    double information() {
      return MoranStatistics.difference(whole + second, whole + 2 * first * first / degrees);
    }
  }

  private ResidualMaker(@Nullable Groups groups, List<double[]> columns) {
    this.groups = groups;
    this.columns = columns;
    sizes = groups == null ? new double[0] : groups.sums(Vectors.filled(groups.ofRow().length, 1));
  }

  /**
   * Removes absorbed effects, or the intercept and all dummies if some are of units: those take a
   * share of the degrees of freedom that does not vanish as units are added. Empty if the effects
   * beside the largest have too many groups.
   */
  static Optional<ResidualMaker> ofEffects(Design design) {
    OrthonormalBasis span = new OrthonormalBasis(Collinearity.TOLERANCE);
    if (design.absorbed().isEmpty()) {
      if (design.sample().dummies().contains(Sample.Dummy.UNIT)) {
        IntStream.range(0, design.columns().size())
            .filter(term -> !design.isSlope(term))
            .forEach(term -> span.add(design.columns().get(term)));
      }
      return Optional.of(new ResidualMaker(null, span.columns()));
    }
    List<Groups> effects =
        design.absorbed().stream()
            .map(Groups::renumbered)
            .sorted(Comparator.comparingInt(Groups::count).reversed())
            .toList();
    List<Groups> others = effects.subList(1, effects.size());
    if (design.rows() * Math.pow(others.stream().mapToInt(Groups::count).sum(), 2) > MAX_STEPS) {
      return Optional.empty();
    }
    ResidualMaker largest = new ResidualMaker(effects.get(0), List.of());
    for (Groups other : others) {
      for (int group = 0; group < other.count(); group++) {
        int own = group;
        span.add(
            largest.apply(
                Arrays.stream(other.ofRow()).mapToDouble(g -> g == own ? 1 : 0).toArray()));
      }
    }
    return Optional.of(new ResidualMaker(effects.get(0), span.columns()));
  }

  /** Also removes a design, given by an orthonormal basis that has any dummies in its span. */
  ResidualMaker withTerms(List<double[]> basis) {
    return new ResidualMaker(
        groups, groups == null ? basis : Stream.concat(columns.stream(), basis.stream()).toList());
  }

  /** The number of dimensions that it removes. */
  int rank() {
    return sizes.length + columns.size();
  }

  double[] apply(double[] x) {
    double[] rest = Vectors.plus(x, -1, means(x));
    Vectors.removeProjection(rest, columns);
    return rest;
  }

  /** Returns G·x. */
  private double[] means(double[] x) {
    if (groups == null) {
      return new double[x.length];
    }
    double[] sums = groups.sums(x);
    return Arrays.stream(groups.ofRow()).mapToDouble(g -> sums[g] / sizes[g]).toArray();
  }

  /** Takes W + W′. With H = I − P, tr((PU)²) = tr(U²) − 2·tr(UHU) + tr((HU)²). */
  Traces traces(SparseMatrix symmetrised) {
    double whole = Vectors.dot(symmetrised.value(), symmetrised.value()) / 2;
    double first = 0;
    double second = whole;
    for (double[] q : columns) {
      Interrupts.check();
      double[] lagged = Vectors.scaled(0.5, symmetrised.times(q));
      double[] within = columns.stream().mapToDouble(p -> Vectors.dot(p, lagged)).toArray();
      first -= Vectors.dot(q, lagged);
      second += 2 * Vectors.dot(within, within) - 4 * Vectors.dot(lagged, lagged);
      second += 4 * Vectors.dot(lagged, means(lagged));
    }
    if (groups != null) {
      int[] group = groups.ofRow();
      Map<Long, Double> between = new HashMap<>();
      for (int i = 0; i < group.length; i++) {
        Map<Integer, Double> toGroup = new HashMap<>();
        for (int k = symmetrised.start()[i]; k < symmetrised.start()[i + 1]; k++) {
          toGroup.merge(group[symmetrised.column()[k]], symmetrised.value()[k] / 2, Double::sum);
        }
        first -= toGroup.getOrDefault(group[i], 0.0) / sizes[group[i]];
        for (Map.Entry<Integer, Double> sum : toGroup.entrySet()) {
          second -= 4 * sum.getValue() * sum.getValue() / sizes[sum.getKey()];
          between.merge(
              (long) group[i] * sizes.length + sum.getKey(),
              sum.getValue() / Math.sqrt(sizes[group[i]] * sizes[sum.getKey()]),
              Double::sum);
        }
      }
      second += 2 * between.values().stream().mapToDouble(sum -> sum * sum).sum();
    }
    return new Traces(first, second, symmetrised.size() - rank(), whole);
  }
}
