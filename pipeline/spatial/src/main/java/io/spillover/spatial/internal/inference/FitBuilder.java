package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Coefficient;
import io.spillover.spatial.Fit.Prediction;
import io.spillover.spatial.Fit.Statistic;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Assembles the fit of a single-index model, and rejects numbers that are out of range. */
public final class FitBuilder {
  private final Design design;
  private final Coefficients estimates;
  private final Inference inference;
  private final double[] lastIndex;
  private final List<Coefficient> coefficients = new ArrayList<>();
  private final List<Statistic> statistics = new ArrayList<>();
  private final List<Impact> impacts = new ArrayList<>();
  private final List<String> sentences = new ArrayList<>();
  private double[] covariance;
  private Status status = Status.OK;

  /** With normal intervals and p-values. */
  public FitBuilder(Design design, List<String> names, Coefficients estimates, double[] index) {
    this(design, names, estimates, index, Inference.normal(design.sample().level()));
  }

  /**
   * Starts the fit. A constraint may leave a standard error of 0.
   *
   * @param names those of the estimates, which may go on past the design's columns
   * @param index the linear index of all the design's rows
   */
  public FitBuilder(
      Design design,
      List<String> names,
      Coefficients estimates,
      double[] index,
      Inference inference) {
    this.design = design;
    this.estimates = estimates;
    this.inference = inference;
    lastIndex = design.lastIndex(index);
    covariance = estimates.covariance();
    for (int term = 0; term < estimates.values().length; term++) {
      double stdError = estimates.stdError(term);
      Estimate estimate = inference.estimate(estimates.values()[term], stdError);
      double variance = stdError * stdError;
      if (!isFinite(estimate)
          || !Double.isFinite(variance)
          || (stdError > 0 && variance < Double.MIN_NORMAL)) {
        throw outOfRange("The coefficient of " + names.get(term));
      }
      coefficients.add(new Coefficient(names.get(term), estimate));
    }
    statistic("n", design.rows());
    design.absorption().ifPresent(this::describe);
  }

  private void describe(Absorption absorption) {
    statistic("singletons", absorption.kept().singletons());
    if (absorption.isOfCounts()) {
      statistic("all_zero", absorption.kept().inZeroGroups());
      statistic("separated", absorption.kept().separated());
    }
    Stream.of(absorption.describeDropped(), absorption.describeOmitted())
        .filter(sentence -> !sentence.isEmpty())
        .forEach(this::note);
  }

  public Coefficients estimates() {
    return estimates;
  }

  public Inference inference() {
    return inference;
  }

  /** Appends a parameter that is uncorrelated with those before it. */
  public void parameter(String name, Estimate estimate) {
    coefficients.add(new Coefficient(name, estimate));
    covariance = Arrays.copyOf(covariance, covariance.length + coefficients.size());
    covariance[covariance.length - 1] = estimate.stdError() * estimate.stdError();
  }

  /** Gives a coefficient an interval that is not symmetric. */
  public void replace(int position, Estimate estimate) {
    coefficients.set(position, new Coefficient(coefficients.get(position).term(), estimate));
  }

  /** Removes the standard error, interval and covariances of an estimate at a boundary. */
  public void dropStdError(int position) {
    double none = Double.NaN;
    replace(
        position,
        new Estimate(coefficients.get(position).estimate().value(), none, none, none, none));
    for (int other = 0; other < coefficients.size(); other++) {
      covariance[Fits.cell(position, other)] = none;
    }
  }

  /** Adds a test statistic, and its p-value as {@code NAME_p_value}. */
  public void chiSquared(String name, double value, int degrees) {
    chiSquared(name, "", value, degrees);
  }

  /** The same, with a suffix to both names. */
  void chiSquared(String name, String suffix, double value, int degrees) {
    if (Double.isFinite(value)) {
      statistic(name + suffix, value);
      statistic(name + "_p_value" + suffix, Inference.chiSquaredTail(value, degrees));
    }
  }

  /** Adds a statistic, unless it is undefined. */
  public void statistic(String name, double value) {
    if (Double.isFinite(value)) {
      statistics.add(new Statistic(name, value));
    }
  }

  public void likelihood(double logLikelihood, int parameters) {
    statistic("log_likelihood", logLikelihood);
    statistic("aic", 2.0 * parameters - 2 * logLikelihood);
    statistic("bic", Math.log(design.rows()) * parameters - 2 * logLikelihood);
  }

  /** Tests the hypothesis that all slopes are 0, except those that a constraint fixes. */
  public void testSlopes() {
    WaldStatistic wald = new WaldStatistic();
    for (int j = 0; j < design.columns().size(); j++) {
      if (design.isSlope(j) && estimates.stdError(j) > 0) {
        double value = estimates.values()[j];
        wald.add(value, Math.abs(value), estimates.rootOf(j));
      }
    }
    if (wald.testable()) {
      wald.statistics("").forEach(statistic -> statistic(statistic.name(), statistic.value()));
    }
  }

  /** Runs tests of the residuals, if they are wanted and there are weights for them. */
  public void testResiduals(Consumer<ResidualDependence> tests) {
    if (!design.sample().coefficientsOnly()) {
      ResidualDependence.of(design).ifPresent(tests);
    }
  }

  /** Whether impacts and predictions are asked for, and have rows to describe. */
  public boolean wantsEffects() {
    return lastIndex.length > 0 && !design.sample().coefficientsOnly();
  }

  public void note(String sentence) {
    sentences.add(sentence);
  }

  /** Gives the fit a status other than OK, whose reason leads the message. */
  public void end(Status ending, String reason) {
    status = ending;
    sentences.add(0, reason);
  }

  public void impacts(Impact.Scale scale, InverseLink mean) {
    if (wantsEffects()) {
      impacts.addAll(
          new MarginalEffects(design, estimates, lastIndex, mean).impacts(scale, inference));
    }
  }

  public void impacts(List<Impact> computed) {
    impacts.addAll(computed);
  }

  /** The fit of a model without a spatial lag, whose predictors follow from the index. */
  public Fit build(InverseLink mean) {
    double[] expected = Arrays.stream(lastIndex).map(mean::value).toArray();
    return build(List.of(new Prediction("xb", lastIndex), new Prediction("reduced", expected)));
  }

  public Fit build(List<Prediction> predictions) {
    design.absorption().ifPresent(this::dropUnidentifiedImpacts);
    for (Impact impact : impacts) {
      if (!isFinite(impact.estimate())) {
        throw outOfRange("The impact of " + impact.variable());
      }
    }

    if (lastIndex.length == 0) {
      note(
          "Period %s has no complete rows, so the coefficients rest on earlier periods and there are no impacts or predictions."
              .formatted(design.last().period()));
    }
    Fit fit =
        new Fit(
            status,
            String.join(" ", sentences),
            List.copyOf(coefficients),
            covariance,
            List.copyOf(statistics),
            List.copyOf(impacts),
            wantsEffects() ? ofKeptRows(predictions) : List.of());
    return Fits.sorted(fit, position -> design.isDummy(position) ? 1 : 0);
  }

  /** What a variable does through an omitted term is not known, so neither is its impact. */
  private void dropUnidentifiedImpacts(Absorption absorption) {
    for (Term term : absorption.omitted()) {
      for (Regressor factor : term.factors()) {
        Set<String> through = design.last().derivatives(factor).keySet();
        impacts.removeIf(
            impact ->
                impact.variable().equals(factor.variable()) || through.contains(impact.variable()));
      }
    }
  }

  /** Makes the predictions of dropped rows NaN, and adds each row's sum of fixed effects. */
  private List<Prediction> ofKeptRows(List<Prediction> predictions) {
    if (design.absorption().isEmpty()) {
      return List.copyOf(predictions);
    }
    double[] mask = design.inLast(Vectors.filled(design.rows(), 1), response -> Double.NaN);
    List<Prediction> kept = new ArrayList<>();
    for (Prediction prediction : predictions) {
      kept.add(new Prediction(prediction.predictor(), Vectors.product(mask, prediction.values())));
      if (prediction.predictor().equals("xb")) {
        double[] effects = Vectors.plus(prediction.values(), -1, design.last().offset());
        List<double[]> columns = design.whole().lastColumns();
        for (int j = 0; j < design.sample().terms().size(); j++) {
          Vectors.addScaled(effects, -estimates.values()[j], columns.get(j));
        }
        kept.add(new Prediction(Absorption.EFFECTS, effects));
      }
    }
    return List.copyOf(kept);
  }

  private static boolean isFinite(Estimate estimate) {
    return Double.isFinite(estimate.lower()) && Double.isFinite(estimate.upper());
  }

  private static EstimationException outOfRange(String subject) {
    return new EstimationException(
        subject
            + ", or its variance, is too large or too small to compute. Rescale the variables,"
            + " look for outliers, or drop the term.");
  }
}
