package io.spillover.app.montecarlo;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Simulation.Family;
import io.spillover.spatial.Term;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.ExpressionParser;
import io.spillover.study.expression.Formula;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model with its true parameters.
 *
 * @param formula of the true model, whose spatial lag is a parameter and not a term
 */
public record TrueModel(
    String estimator,
    Family family,
    boolean dyadic,
    String formula,
    List<Term> terms,
    Map<String, Double> truth) {
  private static final String FLOWS = " rho_d=0.3 rho_o=0.25 rho_w=-0.1";
  private static final String SARAR = "sigma2=1 spatial_lag=0.4 spatial_error=0.3";

  private record Kind(Family family, String parameters) {}

  private static final Map<String, Kind> KINDS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("ols", new Kind(Family.LINEAR, "sigma2=1")),
              Map.entry("probit", new Kind(Family.PROBIT, "")),
              Map.entry("poisson", new Kind(Family.POISSON, "")),
              Map.entry("negbin", new Kind(Family.NEGATIVE_BINOMIAL, "dispersion=0.5")),
              Map.entry("tobit", new Kind(Family.LINEAR, "sigma2=1")),
              Map.entry("threshold-tobit", new Kind(Family.LINEAR, "sigma2=1 threshold=1")),
              Map.entry("s2sls", new Kind(Family.LINEAR, "sigma2=1 spatial_lag=0.4")),
              Map.entry("sarar-ml", new Kind(Family.LINEAR, SARAR)),
              Map.entry("sarar-gs2sls", new Kind(Family.LINEAR, SARAR)),
              Map.entry("count-nlls", new Kind(Family.POISSON, "spatial_lag=0.3")),
              Map.entry("count-fgnlls", new Kind(Family.POISSON, "spatial_lag=0.3")),
              Map.entry("count-gmm", new Kind(Family.POISSON, "spatial_lag=0.3")),
              Map.entry("od-ml", new Kind(Family.LINEAR, "sigma2=1" + FLOWS)),
              Map.entry("od-probit", new Kind(Family.PROBIT, FLOWS)),
              Map.entry("od-tobit", new Kind(Family.LINEAR, "sigma2=1 threshold=1" + FLOWS))));

  /**
   * The model that an estimator assumes. Rows are dyads if the formula has {@code origin} or {@code
   * destination}, which the default does for the od- estimators.
   */
  public static TrueModel of(
      String estimator, @Nullable String written, Map<String, Double> chosen) {
    Kind kind = KINDS.get(known(estimator));
    requireNonNull(kind);
    String formula =
        written != null
            ? written
            : estimator.startsWith("od-") ? "y ~ origin(x1) + destination(x1) + x2" : "y ~ x1 + x2";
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
    Pattern.compile("(\\w+)=(\\S+)")
        .matcher(kind.parameters())
        .results()
        .forEach(pair -> truth.put(pair.group(1), Double.valueOf(pair.group(2))));
    if (!dyadic && truth.keySet().removeAll(List.of("rho_d", "rho_o", "rho_w"))) {
      truth.put("spatial_lag", 0.4);
    }
    Double threshold = chosen.get("threshold");
    if (threshold != null && !(truth.containsKey("threshold") && threshold > 0)) {
      throw new UserError(
          "--set threshold="
              + threshold
              + " will not do; give one above 0, to threshold-tobit or od-tobit");
    }
    chosen.forEach((term, value) -> truth.put(term.replaceAll("\\s", ""), value));
    Family family =
        kind.family() == Family.POISSON && truth.containsKey("dispersion")
            ? Family.NEGATIVE_BINOMIAL
            : kind.family();
    return new TrueModel(estimator, family, dyadic, formula, terms, truth);
  }

  static String known(String estimator) {
    if (!KINDS.containsKey(estimator)) {
      throw new UserError(
          "there is no estimator "
              + Words.quote(estimator)
              + "; "
              + Words.suggest(estimator, KINDS.keySet()));
    }
    return estimator;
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

  /** What is seen of a latent value. */
  double observe(double latent) {
    if (!estimator.endsWith("tobit")) {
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
