package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the coefficients that maximise the weighted log-likelihood of the examples under
 * independent normal priors. The Hessian starts from the outer products of the examples' scores and
 * is then corrected by BFGS updates.
 */
public final class ForecastOptimizer {
  public record Result(double[] coefficients, boolean converged) {}

  private record Point(double[] coefficients, double value, double[] gradient) {}

  private static final int MAX_ITERATIONS = 400;
  private static final int HESSIAN_RESTART_INTERVAL = 10;
  private static final double LONGEST_MOVE = 2;
  private static final double SHORTEST_MOVE = 1e-9;

  /** The tolerance of the Newton decrement, which is the squared step in standard errors. */
  private static final double DECREMENT = 0.05;

  private final List<ForecastWindow.Example> examples;
  private final double[] priorMean;
  private final double[] precision;
  private final int size;

  public ForecastOptimizer(
      List<ForecastWindow.Example> examples, double[] priorMean, double[] precision) {
    this.examples = examples;
    this.priorMean = priorMean;
    this.precision = precision;
    size = priorMean.length;
  }

  public Result maximise() {
    Point point = evaluate(priorMean);
    double[][] inverse = inverseHessian(priorMean);
    for (int iteration = 1; iteration <= MAX_ITERATIONS; iteration++) {
      double[] step = times(inverse, point.gradient());
      double decrement = Vectors.dot(step, point.gradient());
      if (decrement <= DECREMENT) {
        return new Result(point.coefficients(), true);
      }
      Point next = lineSearch(point, step);
      if (next.value() <= point.value()) {
        break;
      }
      if (iteration % HESSIAN_RESTART_INTERVAL == 0) {
        inverse = inverseHessian(next.coefficients());
      }
      update(inverse, point, next);
      point = next;
    }
    return new Result(point.coefficients(), false);
  }

  /** Backtracks until the objective rises; returns {@code from} if it never does. */
  private Point lineSearch(Point from, double[] step) {
    double length = Vectors.maxAbs(step);
    double slope = Vectors.dot(step, from.gradient());
    for (double t = Math.min(1, LONGEST_MOVE / length); t * length > SHORTEST_MOVE; t /= 3) {
      Point trial = evaluate(Vectors.plus(from.coefficients(), t, step));
      if (trial.value() > from.value() + 1e-4 * t * slope) {
        return trial;
      }
    }
    return from;
  }

  /** The weighted log-likelihood, less the priors' penalty. */
  public double objective(double[] coefficients) {
    return evaluate(coefficients).value();
  }

  private Point evaluate(double[] coefficients) {
    Interrupts.check();
    double[] offset = Vectors.plus(priorMean, -1, coefficients);
    double[] gradient = Vectors.product(precision, offset);
    double value = -0.5 * Vectors.dot(gradient, offset);
    ForecastModel model = new ForecastModel(coefficients);
    double[] score = new double[size];
    for (ForecastWindow.Example example : examples) {
      value += example.weight() * model.logProbability(example.row(), example.count(), score);
      Vectors.addScaled(gradient, example.weight(), score);
    }
    return new Point(coefficients, value, gradient);
  }

  /** (precision + Σ weight·score·score′)⁻¹, by Gauss–Jordan steps on the diagonal. */
  private double[][] inverseHessian(double[] coefficients) {
    double[][] matrix = new double[size][size];
    ForecastModel model = new ForecastModel(coefficients);
    double[] score = new double[size];
    for (ForecastWindow.Example example : examples) {
      model.logProbability(example.row(), example.count(), score);
      for (int i = 0; i < size; i++) {
        double factor = example.weight() * score[i];
        double[] line = matrix[i];
        for (int j = 0; j <= i; j++) {
          line[j] += factor * score[j];
        }
      }
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        matrix[j][i] = matrix[i][j];
      }
      // The slight inflation keeps every pivot clear of rounding when scores are huge.
      matrix[i][i] = matrix[i][i] * (1 + 1e-8) + precision[i];
    }
    for (int i = 0; i < size; i++) {
      double pivot = matrix[i][i];
      matrix[i][i] = 1;
      matrix[i] = Vectors.scaled(1 / pivot, matrix[i]);
      for (int j = 0; j < size; j++) {
        if (j != i) {
          double factor = matrix[j][i];
          matrix[j][i] = 0;
          Vectors.addScaled(matrix[j], -factor, matrix[i]);
        }
      }
    }
    return matrix;
  }

  /** The BFGS update, skipped where the objective was not concave along the move. */
  private void update(double[][] inverse, Point from, Point to) {
    double[] move = Vectors.plus(to.coefficients(), -1, from.coefficients());
    double[] gradientChange = Vectors.plus(from.gradient(), -1, to.gradient());
    double curvature = Vectors.dot(move, gradientChange);
    if (curvature > 0) {
      double[] expected = times(inverse, gradientChange);
      double stretch = 1 + Vectors.dot(gradientChange, expected) / curvature;
      for (int i = 0; i < size; i++) {
        Vectors.addScaled(inverse[i], (stretch * move[i] - expected[i]) / curvature, move);
        Vectors.addScaled(inverse[i], -move[i] / curvature, expected);
      }
    }
  }

  private double[] times(double[][] matrix, double[] vector) {
    return Arrays.stream(matrix).mapToDouble(row -> Vectors.dot(row, vector)).toArray();
  }
}
