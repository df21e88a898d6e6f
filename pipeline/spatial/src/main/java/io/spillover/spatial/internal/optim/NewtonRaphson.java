package io.spillover.spatial.internal.optim;

import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import org.hipparchus.util.MathArrays;

/** Maximises a concave likelihood over the span of a basis, halving any step that overshoots. */
public final class NewtonRaphson {
  public static final int MAX_ITERATIONS = 200;

  /**
   * The tolerance of the Newton decrement, the squared step in standard errors. The step is still
   * taken, which squares the error.
   */
  private static final double DECREMENT = 1e-12;

  private static final double HUGE_SCORE = 1e4;
  private static final double SMALL_MOVE = 1e-5;
  private static final double NEGLIGIBLE_MOVE = 1e-11;

  /** Over so short a move of every index the quadratic model holds, and a loss is only rounding. */
  private static final double TRUSTED_MOVE = 1e-3;

  /**
   * Where the search ended.
   *
   * @param coordinates in the basis
   * @param value minus half the deviance
   */
  public record Result(
      Likelihood likelihood,
      double[] coordinates,
      double[] index,
      double value,
      int iterations,
      boolean converged) {
    public double logLikelihood() {
      return value + likelihood.saturated();
    }
  }

  private final QrDecomposition basis;
  private final double[] offset;
  private final int rows;
  private final int maxIterations;
  private final double[] score;
  private final double[] weight;

  /** For an index that is the offset plus a point of the span. Not thread-safe. */
  public NewtonRaphson(QrDecomposition basis, double[] offset, int maxIterations) {
    this.basis = basis;
    this.offset = offset;
    rows = offset.length;
    this.maxIterations = maxIterations;
    score = new double[rows];
    weight = new double[rows];
  }

  /** Starts as near as the basis allows to one index for all rows, before the offset. */
  public Result maximise(Likelihood likelihood, double commonIndex) {
    return maximise(likelihood, basis.coordinates(Vectors.filled(rows, commonIndex)));
  }

  public Result maximise(Likelihood likelihood, double[] start) {
    double[] coordinates = start.clone();
    double[] index = Vectors.plus(offset, 1, Vectors.combine(basis.columns(), coordinates, rows));
    double value = likelihood.evaluate(index, score, weight);
    boolean converged = false;
    int iterations = 0;
    while (!converged && iterations < maxIterations) {
      Interrupts.check();
      iterations++;
      CholeskyFactor information = CholeskyFactor.ofCrossProduct(basis.columns(), weight);
      double[] whitened = information.solve(gradient());
      double[] step = information.solveTransposed(whitened);
      double[] move = Vectors.combine(basis.columns(), step, rows);
      double farthest = Vectors.maxAbs(move);
      if (!Double.isFinite(farthest) || !Double.isFinite(value)) {
        throw new EstimationException(
            "The fitted values became too extreme to compute with. Look for outliers, and rescale"
                + " or take logs of very large variables.");
      }
      double relativeMove = relativeMove(index, move);
      double decrement = Vectors.dot(whitened, whitened);
      converged =
          relativeMove <= NEGLIGIBLE_MOVE || (relativeMove <= SMALL_MOVE && decrement <= DECREMENT);
      for (double fraction = 1; ; fraction /= 2) {
        Interrupts.check();
        double[] trial = Vectors.plus(index, fraction, move);
        double trialValue = likelihood.evaluate(trial, score, weight);
        if (trialValue >= value || fraction * farthest <= TRUSTED_MOVE || stillRising(move)) {
          Vectors.addScaled(coordinates, fraction, step);
          index = trial;
          value = trialValue;
          break;
        }
      }
    }
    return new Result(likelihood, coordinates, index, value, iterations, converged);
  }

  /**
   * The largest move of an index, relative to its own size, since rounding grows with that size.
   */
  public static double relativeMove(double[] index, double[] move) {
    double largest = 0;
    for (int i = 0; i < index.length; i++) {
      largest = Math.max(largest, Math.abs(move[i]) / (1 + Math.abs(index[i])));
    }
    return largest;
  }

  /**
   * Huge scores are summed in extended precision, so that their rounding does not swamp the small
   * ones.
   */
  private double[] gradient() {
    if (Vectors.maxAbs(score) < HUGE_SCORE) {
      return basis.coordinates(score);
    }
    return basis.columns().stream()
        .mapToDouble(q -> MathArrays.linearCombination(q, score))
        .toArray();
  }

  /**
   * By concavity a step has raised the likelihood if the slope at its end is positive, even if
   * rounding hides the gain.
   */
  private boolean stillRising(double[] move) {
    double slope = Vectors.dot(score, move);
    return slope >= 0 && Double.isFinite(slope);
  }

  /** The Cholesky factor of the observed information where the latest search ended. */
  public CholeskyFactor observedInformation() {
    return CholeskyFactor.ofCrossProduct(basis.columns(), weight);
  }

  /** The Cholesky factor of the expected information. */
  public CholeskyFactor expectedInformation(Result result) {
    double[] expected =
        Arrays.stream(result.index()).map(result.likelihood()::expectedWeight).toArray();
    return CholeskyFactor.ofCrossProduct(basis.columns(), expected);
  }
}
