package io.spillover.spatial;

import io.spillover.spatial.internal.inference.Fits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of fitting a model. Check {@link #status} and {@link #message} first, and then read
 * the estimates with {@link #coefficient}.
 *
 * @param status how the fit ended
 * @param message why the fit ended as it did, and any warning; may be empty
 * @param coefficients the terms, then parameters such as {@code spatial_lag}, then any fixed
 *     effects
 * @param covariance of the coefficients, as the lower triangle by rows: (0,0), (1,0), (1,1), …
 * @param statistics measures of fit and test statistics
 * @param impacts the average marginal effects in the sample's last slice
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
    /** The estimates converged inside the parameter space. The message may still hold a warning. */
    OK,
    /** The search or the sampler did not converge, so the estimates are unreliable. */
    NOT_CONVERGED,
    /** A parameter is at the boundary of its space; the message says which results are missing. */
    BOUNDARY,
    /** The data do not suit the model. There are no estimates, and the message says why. */
    FAILED,
    /** Its data have not arrived. No estimator returns this. */
    WAITING
  }

  /** A term of the formula, or a parameter such as {@code dispersion}. */
  public record Coefficient(String term, Estimate estimate) {}

  /** A statistic of the whole fit, such as {@code log_likelihood}. */
  public record Statistic(String name, double value) {}

  /** The values of one predictor, such as {@code xb}. */
  public record Prediction(String predictor, double[] values) {}

  /**
   * An {@code OK} fit with normal confidence intervals and p-values, for an estimator that you
   * write yourself. It has no statistics, impacts or predictions; the constructor takes those.
   *
   * @param terms the names of the coefficients
   * @param values their point estimates
   * @param covariance their covariance matrix, of which only the lower triangle is read
   * @param level the confidence level, usually {@link Sample#level}
   * @throws IllegalArgumentException if the sizes differ, a number is not finite, a variance is
   *     negative, or the level is not between 0 and 1
   */
  public static Fit of(List<String> terms, double[] values, double[][] covariance, double level) {
    return Fits.of(terms, values, covariance, level);
  }

  /**
   * The estimate of one coefficient, with its standard error, confidence interval and p-value.
   *
   * @param term the name of a {@link Term}, or of a parameter such as {@code spatial_lag}
   * @throws IllegalArgumentException if the fit has no such coefficient; the message lists those
   *     that it has
   */
  public Estimate coefficient(String term) {
    return coefficients.get(Fits.position(this, term)).estimate();
  }

  /**
   * The covariance of two coefficients, named in either order. It is NaN if one of them has no
   * standard error.
   *
   * @throws IllegalArgumentException if the fit lacks one of them; the message lists those that it
   *     has
   */
  public double covariance(String first, String second) {
    return covariance(Fits.position(this, first), Fits.position(this, second));
  }

  /**
   * The covariance of the coefficients at two positions in {@link #coefficients}, in either order.
   */
  public double covariance(int first, int second) {
    return covariance[Fits.cell(first, second)];
  }

  /** The names of the coefficients, in order. */
  public List<String> terms() {
    return coefficients.stream().map(Coefficient::term).toList();
  }

  /** The point estimates of the coefficients, in order, as a {@link Contrast} takes them. */
  public double[] values() {
    return coefficients.stream().mapToDouble(c -> c.estimate().value()).toArray();
  }

  /**
   * A fit without estimates.
   *
   * @param status usually {@code FAILED}
   * @param message the cause, and what the user can do about it
   */
  public static Fit without(Status status, String message) {
    return new Fit(status, message, List.of(), new double[0], List.of(), List.of(), List.of());
  }
}
