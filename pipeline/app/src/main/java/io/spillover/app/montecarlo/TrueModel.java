package io.spillover.app.montecarlo;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Simulation.Family;
import io.spillover.spatial.Term;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.estimator.EstimatorType;
import io.spillover.study.estimator.Estimators;
import io.spillover.study.estimator.SimulatedModel;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.ExpressionParser;
import io.spillover.study.expression.Formula;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model with its true parameters.
 *
 * @param formula of the true model, whose spatial lag is a parameter and not a term
 */
public record TrueModel(
    EstimatorType estimator,
    Family family,
    boolean dyadic,
    String formula,
    List<Term> terms,
    Map<String, Double> truth) {

  /**
   * The model that an estimator assumes. Rows are dyads if the formula has {@code origin} or {@code
   * destination}, as the default for an estimator of dyads does.
   */
  public static TrueModel of(String name, @Nullable String written, Map<String, Double> chosen) {
    EstimatorType estimator = Estimators.named(name);
    SimulatedModel simulation = estimator.simulation();
    String formula =
        written != null
            ? written
            : simulation.dyadic() ? "y ~ origin(x1) + destination(x1) + x2" : "y ~ x1 + x2";
    List<Term> terms = terms(formula);
    boolean dyadic =
        regressors(terms)
            .anyMatch(
                regressor ->
                    regressor.role() == Regressor.Role.ORIGIN
                        || regressor.role() == Regressor.Role.DESTINATION);
    Map<String, Double> truth = new LinkedHashMap<>();
    terms.forEach(
        term ->
            truth.put(
                term.name(), term.factors().isEmpty() ? 0.3 : truth.size() % 2 == 0 ? -0.4 : 0.5));
    truth.putAll(simulation.parameters());
    if (!dyadic && truth.keySet().removeAll(List.of("rho_d", "rho_o", "rho_w"))) {
      truth.put("spatial_lag", 0.4);
    }
    Double threshold = chosen.get("threshold");
    if (threshold != null && !(truth.containsKey("threshold") && threshold > 0)) {
      throw new UserError(
          "--set threshold="
              + threshold
              + " will not do; give one above 0, to "
              + String.join(
                  " or ",
                  Estimators.names(
                      type -> type.simulation().parameters().containsKey("threshold"))));
    }
    chosen.forEach((term, value) -> truth.put(term.replaceAll("\\s", ""), value));
    Family family =
        simulation.family() == Family.POISSON && truth.containsKey("dispersion")
            ? Family.NEGATIVE_BINOMIAL
            : simulation.family();
    return new TrueModel(estimator, family, dyadic, formula, terms, truth);
  }

  /** Each variable, and whether it is a value of dyads. */
  Map<String, Boolean> variables() {
    Map<String, Boolean> variables = new LinkedHashMap<>();
    regressors(terms)
        .forEach(
            regressor ->
                variables.put(
                    regressor.variable(), dyadic && regressor.role() == Regressor.Role.OWN));
    return variables;
  }

  /** The observed response for a latent one. */
  double observe(double latent) {
    if (!estimator.simulation().censored()) {
      return latent;
    }
    Double threshold = truth.get("threshold");
    return Math.max(0, threshold == null ? latent : StrictMath.exp(latent) - threshold);
  }

  static Stream<Regressor> regressors(List<Term> terms) {
    return terms.stream().flatMap(term -> term.factors().stream()).distinct();
  }

  private static List<Term> terms(String text) {
    try {
      Formula formula = Formula.parse(text);
      if (!formula.response().text().equals("y")) {
        throw new ExpressionError("call the response y");
      }
      Stream<Term> slopes =
          formula.terms().stream()
              .map(
                  factors ->
                      new Term(
                          Formula.name(factors),
                          factors.stream().map(TrueModel::regressor).toList()));
      return Stream.concat(formula.intercept() ? Stream.of(Term.INTERCEPT) : Stream.empty(), slopes)
          .toList();
    } catch (ExpressionError e) {
      throw new UserError("--formula " + Words.quote(text) + ": " + e.getMessage(), e);
    }
  }

  private static Regressor regressor(Formula.Factor factor) {
    Regressor regressor = factor.regressor();
    if (!ExpressionParser.isName(regressor.variable())
        || List.of("y", "link", "unit", "source", "target", "year")
            .contains(regressor.variable())) {
      throw new ExpressionError(
          Words.quote(factor.text())
              + " cannot be drawn; use a new plain name, alone or in W(), origin() or"
              + " destination()");
    }
    return regressor;
  }
}
