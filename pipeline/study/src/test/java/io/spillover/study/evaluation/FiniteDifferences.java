package io.spillover.study.evaluation;

import static io.spillover.study.evaluation.RandomTables.NOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Impact.Scale;
import io.spillover.spatial.Posterior;
import io.spillover.spatial.Rows;
import io.spillover.study.Cell;
import io.spillover.study.evaluation.DenseMean.Columns;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Study;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.linear.RealMatrix;

/**
 * Checks the impacts of a study's model {@code m}. Each cell of a table is moved in turn, the
 * formula is evaluated afresh, and the changes in the model's mean are added up.
 */
final class FiniteDifferences {
  private static final double STEP = 1e-4;

  /**
   * How to move a variable.
   *
   * @param move gives a cell's value when the variable rises by a step
   */
  record Variable(String name, String series, int year, DoubleBinaryOperator move) {
    static Variable of(String series) {
      return new Variable(series, series, NOW, Double::sum);
    }

    static Variable logOf(String series) {
      return new Variable("log(" + series + ")", series, NOW, (x, step) -> x * Math.exp(step));
    }

    static Variable earlier(String series) {
      return new Variable("lag(" + series + ",1)", series, NOW - 1, Double::sum);
    }
  }

  private record Moved(Cell cell, Columns up, Columns down) {}

  private final RandomTables tables;
  private final Study study;
  private final ModelSpec model;
  private final ModelFitter.Fitted fitted;
  private final Map<String, RealMatrix> lags = new HashMap<>();

  FiniteDifferences(RandomTables tables, String yaml) {
    this.tables = tables;
    study = RandomTables.study(yaml);
    model = Objects.requireNonNull(study.models().get("m"));
    fitted = new ModelFitter(study, model).fit(new Evaluator(study, tables.inputs()), NOW);
  }

  ModelFitter.Fitted fitted() {
    return fitted;
  }

  /** Checks each impact of a variable and its standard error. */
  void verify(Variable variable) {
    List<Impact> impacts =
        fitted.fit().impacts().stream()
            .filter(impact -> impact.variable().equals(variable.name()))
            .toList();
    assertThat(impacts)
        .as("the impacts of %s in %s", variable.name(), model.formula())
        .hasSizeGreaterThanOrEqualTo(3);
    List<Moved> moves =
        tables.cells(variable.series(), variable.year()).stream()
            .map(cell -> moved(variable, cell))
            .toList();
    assertMatches(
        impacts.stream().map(Impact::estimate).toList(),
        impacts.stream()
            .map(impact -> impact.variable() + " " + impact.scale() + " " + impact.effect())
            .toList(),
        mean -> effects(mean, moves, impacts));
  }

  /** Checks a variable's total on the response, by moving all its cells at once. */
  void verifyTotal(Variable variable) {
    List<Cell> all = tables.cells(variable.series(), variable.year());
    Moved moved =
        new Moved(all.get(0), columns(variable, all, STEP), columns(variable, all, -STEP));
    assertMatches(
        fitted.fit().impacts().stream()
            .filter(impact -> impact.variable().equals(variable.name()))
            .filter(impact -> impact.scale() == Scale.RESPONSE && impact.effect() == Effect.TOTAL)
            .map(Impact::estimate)
            .toList(),
        List.of(variable.name()),
        mean ->
            new double[] {
              Arrays.stream(slopes(mean, moved, Scale.RESPONSE)).average().orElseThrow()
            });
  }

  /** Checks the derivative of every row's mean by one unit's variable. */
  void verifyUnit(Variable variable, String unit, List<Estimate> derivatives) {
    Moved moved = moved(variable, new Cell(unit, ""));
    assertMatches(
        derivatives,
        IntStream.range(0, fitted.rows().size()).mapToObj(fitted.rows()::label).toList(),
        mean -> slopes(mean, moved, Scale.RESPONSE));
  }

  private void assertMatches(
      List<Estimate> given, List<String> labels, Function<DenseMean, double[]> values) {
    Posterior posterior = fitted.fit().posterior();
    double[][] expected = posterior == null ? byDeltaMethod(values) : overDraws(posterior, values);
    double size =
        Arrays.stream(expected).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow();
    // A sampler interpolates the multiplier between its draws.
    double tolerance = (posterior == null ? 1e-6 : 5e-3) * size;
    assertThat(given).hasSameSizeAs(expected[0]);
    for (int k = 0; k < given.size(); k++) {
      String what = labels.get(k) + " in " + model.estimatorName() + " " + model.formula();
      assertThat(given.get(k).value()).as(what).isCloseTo(expected[0][k], within(tolerance));
      assertThat(given.get(k).stdError())
          .as("error of " + what)
          .isCloseTo(expected[1][k], within(Math.max(tolerance, 1e-4 * size)));
    }
  }

  /** Steps follow a root of the covariance, so nearly collinear terms cancel within each step. */
  private double[][] byDeltaMethod(Function<DenseMean, double[]> values) {
    Fit fit = fitted.fit();
    double[] point = fit.values();
    double[] centre = values.apply(mean(fit.terms(), point));
    double[] errors = new double[centre.length];
    for (double[] direction : covarianceRoot(fit)) {
      double[] up = new double[point.length];
      double[] down = new double[point.length];
      Arrays.setAll(up, j -> point[j] + STEP * direction[j]);
      Arrays.setAll(down, j -> point[j] - STEP * direction[j]);
      double[] above = values.apply(mean(fit.terms(), up));
      double[] below = values.apply(mean(fit.terms(), down));
      Arrays.setAll(errors, k -> Math.hypot(errors[k], (above[k] - below[k]) / (2 * STEP)));
    }
    return new double[][] {centre, errors};
  }

  /** The columns of its Cholesky factor; 0 for a parameter that has no variance of its own. */
  private static double[][] covarianceRoot(Fit fit) {
    int size = fit.coefficients().size();
    double[][] columns = new double[size][size];
    for (int k = 0; k < size; k++) {
      for (int j = k; j < size; j++) {
        double rest = fit.covariance(j, j) > 0 ? fit.covariance(j, k) : 0;
        for (int earlier = 0; earlier < k; earlier++) {
          rest -= columns[earlier][j] * columns[earlier][k];
        }
        if (j == k && !(rest > 1e-14 * fit.covariance(k, k))) {
          break;
        }
        columns[k][j] = j == k ? Math.sqrt(rest) : rest / columns[k][k];
      }
    }
    return columns;
  }

  private double[][] overDraws(Posterior posterior, Function<DenseMean, double[]> values) {
    List<double[]> draws =
        posterior.draws().stream()
            .map(draw -> values.apply(mean(posterior.terms(), draw)))
            .toList();
    double[][] moments = new double[2][draws.get(0).length];
    for (int k = 0; k < moments[0].length; k++) {
      int at = k;
      double mean = draws.stream().mapToDouble(draw -> draw[at]).average().orElseThrow();
      moments[0][k] = mean;
      moments[1][k] =
          Math.sqrt(
              draws.stream().mapToDouble(draw -> Math.pow(draw[at] - mean, 2)).sum()
                  / (draws.size() - 1));
    }
    return moments;
  }

  private DenseMean mean(List<String> names, double[] values) {
    if (lags.isEmpty()
        && names.stream().anyMatch(name -> name.matches("rho_.|spatial_lag.*|W.level."))) {
      lags.putAll(DenseMean.lags(fitted.sample()));
    }
    return new DenseMean(model.estimatorName(), lags, fitted.rows().size(), names, values);
  }

  private Moved moved(Variable variable, Cell cell) {
    return new Moved(
        cell, columns(variable, List.of(cell), STEP), columns(variable, List.of(cell), -STEP));
  }

  private Columns columns(Variable variable, List<Cell> cells, double step) {
    Inputs inputs =
        tables.changed(
            variable.series(),
            variable.year(),
            cells,
            value -> variable.move().applyAsDouble(value, step));
    return Columns.of(new SampleBuilder(study, model, new Evaluator(study, inputs)).sample(NOW));
  }

  private static double[] slopes(DenseMean mean, Moved moved, Scale scale) {
    double[] up = mean.at(moved.up(), scale);
    double[] down = mean.at(moved.down(), scale);
    return IntStream.range(0, up.length).mapToDouble(i -> (up[i] - down[i]) / (2 * STEP)).toArray();
  }

  private double[] effects(DenseMean mean, List<Moved> moves, List<Impact> impacts) {
    Rows rows = fitted.rows();
    double[] sums = new double[impacts.size()];
    for (Scale scale : impacts.stream().map(Impact::scale).distinct().toList()) {
      for (Moved moved : moves) {
        double[] slopes = slopes(mean, moved, scale);
        for (int row = 0; row < slopes.length; row++) {
          Effect effect = effectOn(rows, row, moved.cell());
          for (int k = 0; k < sums.length; k++) {
            Impact impact = impacts.get(k);
            if (impact.scale() == scale
                && (impact.effect() == effect || impact.effect() == Effect.TOTAL)) {
              sums[k] += slopes[row] / slopes.length;
            }
          }
        }
      }
    }
    return sums;
  }

  private static Effect effectOn(Rows rows, int row, Cell moved) {
    boolean sends = rows.units().get(rows.source(row)).equals(moved.source());
    String target = rows.units().get(rows.target(row));
    if (!rows.dyadic() || !moved.target().isEmpty()) {
      return sends && (!rows.dyadic() || target.equals(moved.target()))
          ? Effect.DIRECT
          : Effect.INDIRECT;
    }
    if (target.equals(moved.source())) {
      return sends ? Effect.INTRA : Effect.DESTINATION;
    }
    return sends ? Effect.ORIGIN : Effect.NETWORK;
  }
}
