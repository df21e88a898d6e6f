package io.spillover.spatial;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An estimator's answer.
 *
 * @param message why the fit ended as it did, and any caution; may be empty
 * @param covariance of the coefficients, as the lower triangle by rows: (0,0), (1,0), (1,1), …
 * @param predictions each with one value per row of the sample's last slice
 * @param posterior a sampler's kept draws; null for other estimators
 */
public record Fit(
    Status status,
    String message,
    List<Coefficient> coefficients,
    double[] covariance,
    List<Statistic> statistics,
    List<Impact> impacts,
    List<Prediction> predictions,
    @Nullable Posterior posterior) {

  /** A fit without draws. */
  public Fit(
      Status status,
      String message,
      List<Coefficient> coefficients,
      double[] covariance,
      List<Statistic> statistics,
      List<Impact> impacts,
      List<Prediction> predictions) {
    this(status, message, coefficients, covariance, statistics, impacts, predictions, null);
  }

  /** How a fit ended. */
  public enum Status {
    OK,
    NOT_CONVERGED,
    BOUNDARY,
    FAILED,
    /** Its data have not arrived. No estimator returns this. */
    WAITING
  }

  /** A term of the formula, or a parameter such as {@code dispersion}. */
  public record Coefficient(String term, Estimate estimate) {}

  /** A figure about the whole fit, such as {@code log_likelihood}. */
  public record Statistic(String name, double value) {}

  /** The values of one predictor, such as {@code xb}. */
  public record Prediction(String predictor, double[] values) {}

  /** The covariance of the coefficients at two places, given in either order. */
  public double covariance(int first, int second) {
    return covariance[cell(first, second)];
  }

  Fit withPosterior(Posterior draws) {
    return new Fit(
        status, message, coefficients, covariance, statistics, impacts, predictions, draws);
  }

  static int cell(int first, int second) {
    int row = Math.max(first, second);
    return row * (row + 1) / 2 + Math.min(first, second);
  }

  List<String> terms() {
    return coefficients.stream().map(Coefficient::term).toList();
  }

  double[] values() {
    return coefficients.stream().mapToDouble(c -> c.estimate().value()).toArray();
  }

  /** A fit that has a reason and no numbers. */
  public static Fit without(Status status, String message) {
    return new Fit(status, message, List.of(), new double[0], List.of(), List.of(), List.of());
  }
}
