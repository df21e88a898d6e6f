package io.spillover.spatial;

import java.util.List;

/**
 * Finds the coefficients that maximise the weighted log-likelihood of the examples under
 * independent normal priors. The curvature starts from the outer products of the examples' scores
 * and is then corrected by BFGS updates.
 */
final class CountModelSearch {
  record Result(double[] coefficients, boolean converged) {}

  private record Point(double[] coefficients, double value, double[] gradient) {}

  private static final int MAX_ITERATIONS = 400;
  private static final int FRESH_CURVATURE_EVERY = 10;
  private static final double LONGEST_MOVE = 2;
  private static final double SHORTEST_MOVE = 1e-9;

  /** Of the squared step in standard errors, summed over all coefficients. */
  private static final double DECREMENT = 0.05;

  private final List<CountWindow.Example> examples;
  private final double[] centre;
  private final double[] precision;
  private final int size;

  CountModelSearch(List<CountWindow.Example> examples, double[] centre, double[] precision) {
    this.examples = examples;
    this.centre = centre;
    this.precision = precision;
    size = centre.length;
  }

  Result maximise() {
    Point point = evaluate(centre);
    double[][] inverse = inverseCurvature(centre);
    for (int iteration = 1; iteration <= MAX_ITERATIONS; iteration++) {
      double[] step = times(inverse, point.gradient());
      double decrement = Vectors.dot(step, point.gradient());
      if (decrement <= DECREMENT) {
        return new Result(point.coefficients(), true);
      }
      Point next = advance(point, step);
      if (next.value() <= point.value()) {
        break;
      }
      if (iteration % FRESH_CURVATURE_EVERY == 0) {
        inverse = inverseCurvature(next.coefficients());
      }
      update(inverse, point, next);
      point = next;
    }
    return new Result(point.coefficients(), false);
  }

  /** Shortens the step until it gains; returns {@code from} if it never does. */
  private Point advance(Point from, double[] step) {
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

  private Point evaluate(double[] coefficients) {
    Interrupts.check();
    double[] offset = Vectors.plus(centre, -1, coefficients);
    double[] gradient = Vectors.product(precision, offset);
    double value = -0.5 * Vectors.dot(gradient, offset);
    CountModel model = new CountModel(coefficients);
    double[] score = new double[size];
    for (CountWindow.Example example : examples) {
      value += example.weight() * model.logProbability(example.row(), example.count(), score);
      Vectors.addScaled(gradient, example.weight(), score);
    }
    return new Point(coefficients, value, gradient);
  }

  /** (precision + Σ weight·score·score′)⁻¹, by Gauss–Jordan steps on the diagonal. */
  private double[][] inverseCurvature(double[] coefficients) {
    double[][] matrix = new double[size][size];
    CountModel model = new CountModel(coefficients);
    double[] score = new double[size];
    for (CountWindow.Example example : examples) {
      model.logProbability(example.row(), example.count(), score);
      for (int i = 0; i < size; i++) {
        Vectors.addScaled(matrix[i], example.weight() * score[i], score);
      }
    }
    for (int i = 0; i < size; i++) {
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
    double[] fall = Vectors.plus(from.gradient(), -1, to.gradient());
    double curvature = Vectors.dot(move, fall);
    if (curvature > 0) {
      double[] expected = times(inverse, fall);
      double stretch = 1 + Vectors.dot(fall, expected) / curvature;
      for (int i = 0; i < size; i++) {
        Vectors.addScaled(inverse[i], (stretch * move[i] - expected[i]) / curvature, move);
        Vectors.addScaled(inverse[i], -move[i] / curvature, expected);
      }
    }
  }

  private double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[size];
    for (int i = 0; i < size; i++) {
      product[i] = Vectors.dot(matrix[i], vector);
    }
    return product;
  }
}
