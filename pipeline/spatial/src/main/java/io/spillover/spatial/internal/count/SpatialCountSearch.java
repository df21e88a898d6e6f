package io.spillover.spatial.internal.count;

import io.spillover.spatial.internal.count.SpatialCountModel.ReducedForm;
import io.spillover.spatial.internal.count.SpatialCountObjective.Descent;
import io.spillover.spatial.internal.count.SpatialCountProfile.Point;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.weights.ParameterSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * All the minima in ρ of a count objective that a grid brackets.
 *
 * <p>At each node β is sought from several starts, and each solution is carried to the neighbouring
 * nodes for as long as it improves on theirs. Every node whose slope falls towards a higher
 * neighbour then encloses a minimum, which secant steps refine.
 */
final class SpatialCountSearch {
  /**
   * Nodes, as shares of the way from 0 to an end. They crowd where the multiplier grows fastest,
   * and near 0, where a huge β can make up for a tiny ρ.
   */
  private static final double[] FINE = {
    0.005, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.77, 0.83, 0.88, 0.92, 0.95, 0.975, 0.99,
    0.998, 0.9999
  };

  private static final double[] COARSE = {0.2, 0.4, 0.6, 0.8, 0.92, 0.98, 0.9999};

  /** Below the range's inner bound, each node is at most this multiple of the one before. */
  private static final double GROWTH = 1.25;

  /** Larger samples have smoother objectives, and get the coarse grid and no random starts. */
  private static final int SMALL_SAMPLE = 5000;

  /** Cells of S·X kept over all nodes: 128 MiB. Beyond that they are computed again. */
  private static final long MAX_KEPT = 1L << 24;

  /** Random starts are for counts with over this many times the variance of Poisson counts. */
  private static final double OVERDISPERSION = 1.5;

  /**
   * Within this many nodes of 0, the lag is weak enough for the means of a group of rows to go to 0
   * together.
   */
  private static final int NEAR_ZERO = 2;

  private static final int MAX_REFINEMENTS = 100;

  /** The tolerance of ρ, as a share of its range. */
  private static final double TOLERANCE = 1e-10;

  private final SpatialCountModel model;
  private final ParameterSpace range;
  private double[] nodes;
  private @Nullable ReducedForm[] reducedForms;
  private boolean extended;

  /** A minimum, or an end of the grid towards which the objective still falls. */
  record Minimum(Point point, boolean atBoundary, boolean converged) {}

  SpatialCountSearch(SpatialCountModel model) {
    this.model = model;
    range = model.lag().filter().searchRange();
    nodes =
        DoubleStream.concat(
                DoubleStream.of(0),
                Arrays.stream(small() ? FINE : COARSE)
                    .flatMap(
                        share ->
                            DoubleStream.of(share * range.innerLower(), share * range.upper())))
            .sorted()
            .toArray();
    reducedForms = new ReducedForm[nodes.length];
  }

  /** Adds nodes from the range's inner bound down to its end, and says whether there were any. */
  private boolean extendDownwards() {
    double last = FINE[FINE.length - 1] * range.lower();
    if (extended || last > nodes[0] * (1 + 1e-6)) {
      return false;
    }
    DoubleStream.Builder more = DoubleStream.builder().add(last);
    for (double rho = nodes[0]; rho > 0.99 * last; ) {
      rho = Math.max(GROWTH * rho, (rho + last) / 2);
      more.add(rho);
    }
    nodes = DoubleStream.concat(more.build(), Arrays.stream(nodes)).sorted().toArray();
    reducedForms = new ReducedForm[nodes.length];
    extended = true;
    return true;
  }

  private boolean small() {
    return model.design().rows() <= SMALL_SAMPLE;
  }

  private ReducedForm reducedForm(int node) {
    ReducedForm reducedForm = reducedForms[node];
    if (reducedForm == null) {
      reducedForm = model.at(nodes[node], true);
      if ((long) nodes.length * model.design().rows() * reducedForm.basis().size() <= MAX_KEPT) {
        reducedForms[node] = reducedForm;
      }
    }
    return reducedForm;
  }

  /**
   * The minima, lowest first, except that those which only match a few counts come last.
   *
   * @param randomStarts how many to try at each node, if the counts are overdispersed; they are the
   *     same in every fit
   */
  List<Minimum> minima(SpatialCountObjective objective, int randomStarts) {
    SpatialCountProfile profile = new SpatialCountProfile(model, objective);
    Point[] grid = new Point[nodes.length];
    for (int k = 0; k < grid.length; k++) {
      ReducedForm reducedForm = reducedForm(k);
      grid[k] = profile.point(reducedForm, profile.fromCounts(reducedForm));
    }
    if (!objective.convex()) {
      if (small() && overdispersed(grid)) {
        restart(profile, grid, randomStarts);
      }
      propagate(profile, grid);
    }
    if (grid[0].descent().finite() && grid[0].slope() > 0 && extendDownwards()) {
      return minima(objective, randomStarts);
    }
    List<Minimum> minima = new ArrayList<>();
    for (int k = 0; k < grid.length; k++) {
      if (grid[k].descent().finite()) {
        int downhill = grid[k].slope() < 0 ? k + 1 : k - 1;
        if (downhill < 0 || downhill == grid.length) {
          minima.add(new Minimum(grid[k], true, true));
        } else if (!(grid[downhill].value() < grid[k].value())) {
          minima.add(refine(profile, grid[k], grid[downhill]));
        }
      }
    }
    if (minima.isEmpty()) {
      throw new EstimationException(
          "The means or their squares overflow at every value of spatial_lag. Look for outliers,"
              + " rescale the counts or the exposure, or take logs of very large variables.");
    }
    minima.sort(
        Comparator.comparing(this::interpolates)
            .thenComparingDouble(minimum -> minimum.point.value()));
    return minima;
  }

  private boolean interpolates(Minimum minimum) {
    return SpatialCountSeparation.interpolates(model.design(), minimum.point.descent().index());
  }

  /** Whether even the best node leaves the counts overdispersed. */
  private boolean overdispersed(Point[] grid) {
    Point best = Arrays.stream(grid).min(Comparator.comparingDouble(Point::value)).orElseThrow();
    double[] y = model.design().response();
    double[] mean = best.mean();
    double pearson = 0;
    for (int i = 0; i < mean.length; i++) {
      pearson += (y[i] - mean[i]) * (y[i] - mean[i]) / mean[i];
    }
    return !(best.descent().converged() && pearson < OVERDISPERSION * y.length);
  }

  private void restart(SpatialCountProfile profile, Point[] grid, int starts) {
    Random random = new Random(1);
    for (int k = 0; k < grid.length; k++) {
      ReducedForm reducedForm = reducedForm(k);
      for (int start = 0; start < starts; start++) {
        grid[k] =
            better(profile, grid[k], reducedForm, profile.fromSomeCounts(reducedForm, random));
      }
      if (Math.abs(k - Arrays.binarySearch(nodes, 0)) <= NEAR_ZERO) {
        for (Descent descent : profile.fromGroups(reducedForm)) {
          grid[k] = better(profile, grid[k], reducedForm, descent);
        }
      }
    }
  }

  /**
   * Matching as many counts as there are parameters, with all other means at 0, estimates nothing.
   * Heavy-tailed counts nearly always allow it at some huge β, so such a descent replaces no other.
   */
  private Point better(
      SpatialCountProfile profile, Point known, ReducedForm reducedForm, Descent other) {
    boolean gains =
        other.value() + profile.resolution(other.value()) < known.value()
            && !SpatialCountSeparation.interpolates(model.design(), other.index());
    return gains ? profile.point(reducedForm, other) : known;
  }

  /** Carries solutions up the grid and then down it. */
  private void propagate(SpatialCountProfile profile, Point[] grid) {
    for (int direction : new int[] {1, -1}) {
      for (int k = direction > 0 ? 1 : grid.length - 2; k >= 0 && k < grid.length; k += direction) {
        Descent neighbour = grid[k - direction].descent();
        if (neighbour.finite()) {
          ReducedForm reducedForm = reducedForm(k);
          grid[k] =
              better(profile, grid[k], reducedForm, profile.warmStart(reducedForm, neighbour));
        }
      }
    }
  }

  /** Keeps the lowest point and a higher one on its downhill side, with a minimum between them. */
  private Minimum refine(SpatialCountProfile profile, Point low, Point high) {
    double tolerance = TOLERANCE * (range.upper() - Math.min(range.innerLower(), low.rho()));
    Point best = low;
    Point previous = high;
    double far = high.rho();
    for (int round = 0; round < MAX_REFINEMENTS; round++) {
      double gap = far - best.rho();
      double step =
          best.slope() * (previous.rho() - best.rho()) / (best.slope() - previous.slope());
      boolean near = Math.abs(previous.rho() - best.rho()) < 1e6 * tolerance;
      if (Math.abs(gap) <= tolerance
          || best.slope() == 0
          || (near && Math.abs(step) <= tolerance)) {
        return new Minimum(best, false, true);
      }
      // Every fifth step halves the bracket, in case the secant steps converge slowly.
      boolean secant = step / gap > 0 && step / gap < 1 && round % 5 != 4;
      ReducedForm reducedForm = model.at(best.rho() + (secant ? step : gap / 2), false);
      Point trial = profile.point(reducedForm, profile.warmStart(reducedForm, best.descent()));
      if (trial.value() <= best.value() + profile.resolution(best.value())) {
        far = trial.slope() * gap >= 0 ? best.rho() : far;
        previous = best;
        best = trial;
      } else {
        far = trial.rho();
        previous =
            Math.abs(far - best.rho()) < Math.abs(previous.rho() - best.rho()) ? trial : previous;
      }
    }
    return new Minimum(best, false, false);
  }
}
