package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import io.spillover.spatial.internal.weights.ParameterSpace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Starting points for Newton's method: the highest local maxima of the likelihood on a grid over
 * the free spatial coefficients. With both processes there are often two, with λ and ρ roughly
 * swapped. Several lags are not searched on the grid: they start from 0, once with each of the best
 * ρ and once with ρ = 0.
 */
final class SararGridSearch {
  private static final int MAX_STARTS = 4;

  /**
   * Below this step, series for the log-determinant take fewer factorisations than exact values.
   */
  private static final double FINE = 0.02;

  private final SararModel model;
  private final SararLikelihood likelihood;
  private final double step;
  private final double[] origin;

  /** The positions of the coefficients that the axes are of. */
  private final int[] searched;

  private final double[][] axes = {{0}, {0}};

  /** A coefficient that is named in {@code start} keeps that value. */
  SararGridSearch(
      SararModel model, SararLikelihood likelihood, double step, Map<String, Double> start) {
    this.model = model;
    this.likelihood = likelihood;
    this.step = step;
    origin = likelihood.origin();
    int first = model.width() + (model.hasSeveralLags() ? model.lags().size() : 0);
    searched = IntStream.range(first, origin.length - 1).toArray();
    for (int free : likelihood.constraints().free(model.width(), origin.length - 1)) {
      SpatialProcess process = model.processes().get(free - model.width());
      Double given = start.get(process.name());
      origin[free] = given == null ? 0 : given;
      if (free >= first) {
        axes[free - first] =
            given == null ? axis(process.filter().searchRange()) : new double[] {given};
      }
    }
  }

  /**
   * Each side of 0 is stepped in shares of its own length. Newton's method goes on below the inner
   * bound.
   */
  private double[] axis(ParameterSpace range) {
    int side = (int) Math.ceil(1 / step - 0.5) - 1;
    return IntStream.rangeClosed(-side, side)
        .mapToDouble(k -> k * step * (k < 0 ? -range.innerLower() : range.upper()))
        .toArray();
  }

  /** Returns the starting points, the best first. */
  List<double[]> localMaxima() {
    double[][] values = new double[axes[1].length][axes[0].length];
    for (int i = 0; i < values.length; i++) {
      Interrupts.check();
      for (int j = 0; j < values[i].length; j++) {
        values[i][j] = value(at(i, j));
      }
    }
    List<int[]> maxima = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < values[i].length; j++) {
        if (isLocalMaximum(values, i, j)) {
          maxima.add(new int[] {i, j});
        }
      }
    }
    if (maxima.isEmpty()) {
      throw new EstimationException(
          "The constraints and starting values leave no point at which the likelihood exists. Keep sigma2 above 0 and %s."
              .formatted(
                  Messages.list(
                      model.processes().stream()
                          .map(
                              process ->
                                  process.name()
                                      + " inside "
                                      + (model.hasSeveralLags() && !process.equals(model.error())
                                          ? "the stable region"
                                          : process.range().describe()))
                          .toList())));
    }
    List<double[]> starts =
        maxima.stream()
            .sorted(Comparator.comparingDouble(cell -> -values[cell[0]][cell[1]]))
            .limit(MAX_STARTS)
            .map(cell -> at(cell[0], cell[1]))
            .toList();
    double[] withoutError = likelihood.constraints().complete(origin);
    return model.hasSeveralLags() && model.error() != null && Double.isFinite(value(withoutError))
        ? Stream.concat(starts.stream(), Stream.of(withoutError)).toList()
        : starts;
  }

  private double[] at(int second, int first) {
    double[] parameters = origin.clone();
    for (int p = 0; p < searched.length; p++) {
      parameters[searched[p]] = axes[p][p == 0 ? first : second];
    }
    return likelihood.constraints().complete(parameters);
  }

  private double value(double[] parameters) {
    SararDeterminants determinants = likelihood.determinants();
    return determinants.admits(parameters)
        ? determinants.addOnGrid(
            likelihood.profile(parameters).gaussian(), parameters, step >= FINE)
        : Double.NEGATIVE_INFINITY;
  }

  private static boolean isLocalMaximum(double[][] values, int row, int column) {
    boolean isMaximum = Double.isFinite(values[row][column]);
    for (int i = Math.max(0, row - 1); i < Math.min(values.length, row + 2); i++) {
      for (int j = Math.max(0, column - 1); j < Math.min(values[i].length, column + 2); j++) {
        isMaximum &= !(values[i][j] > values[row][column]);
      }
    }
    return isMaximum;
  }
}
