package io.spillover.study.alert;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.FalseDiscoveries;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Term;
import io.spillover.study.Cell;
import io.spillover.study.Frequency;
import io.spillover.study.evaluation.DataProblem;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.evaluation.ModelFitter;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.AlertRule;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.special.Erf;

/**
 * Compares a complete period's fit with an earlier one that shares no rows with it: z is the
 * difference over the root of the summed variances.
 */
public record DriftDetector(AlertRule.Drift rule, ModelFitter fits, Frequency frequency)
    implements Detector {
  @Override
  public Dependencies dependencies() {
    return fits.dependencies().and(fits.dependencies().earlier(rule.periods(), rule.periods()));
  }

  @Override
  public String settings() {
    return fits.settings();
  }

  @Override
  public Quantity outcome() {
    return fits.model().response();
  }

  @Override
  public List<Detection> detect(Evaluator evaluator, Inputs inputs, String period) {
    if (!inputs.isComplete(inputs.period())) {
      return List.of();
    }
    int earlier = inputs.period() - rule.periods();
    Map<String, Estimate> now = watched(evaluator, inputs.period());
    Map<String, Estimate> then = watched(evaluator, earlier);
    List<String> names = now.keySet().stream().filter(then::containsKey).toList();
    double[] p =
        names.stream()
            .mapToDouble(
                name -> pValue(requireNonNull(now.get(name)), requireNonNull(then.get(name))))
            .toArray();
    boolean[] flagged = FalseDiscoveries.flag(p, rule.falseDiscoveryRate());
    boolean[] critical = FalseDiscoveries.flag(p, rule.falseDiscoveryRate() / 100);
    List<Detection> detections = new ArrayList<>();
    for (int i = 0; i < p.length; i++) {
      double is = requireNonNull(now.get(names.get(i))).value();
      double was = requireNonNull(then.get(names.get(i))).value();
      if (flagged[i]) {
        detections.add(
            new Detection(
                names.get(i),
                new Cell("", ""),
                critical[i],
                is,
                was,
                "In '%s' the %s moved from %s in %s to %s in %s, more than its uncertainty explains; check the data before you rely on the model."
                    .formatted(
                        fits.model().name(),
                        names.get(i),
                        Detector.rounded(was),
                        frequency.label(earlier),
                        Detector.rounded(is),
                        period)));
      }
    }
    return detections;
  }

  private static double pValue(Estimate a, Estimate b) {
    return Erf.erfc(
        Math.abs(a.value() - b.value()) / Math.hypot(a.stdError(), b.stdError()) / Math.sqrt(2));
  }

  /**
   * The chosen coefficients; by default all but the intercept and fixed effects, and the total
   * impacts.
   */
  private Map<String, Estimate> watched(Evaluator evaluator, int period) {
    Map<String, Estimate> watched = new LinkedHashMap<>();
    Fit fit = fits.fitIfOk(evaluator, period).map(ModelFitter.Fitted::fit).orElse(null);
    if (fit == null) {
      return watched;
    }
    for (String term : rule.terms()) {
      if (!fit.terms().contains(term)) {
        throw new DataProblem(
            "The fit has no coefficient " + term + "; remove it from the rule's terms.");
      }
    }
    for (Fit.Coefficient coefficient : fit.coefficients()) {
      String term = coefficient.term();
      if (rule.terms().isEmpty()
          ? !term.equals(Term.INTERCEPT.name()) && !term.endsWith("]")
          : rule.terms().contains(term)) {
        watched.put("coefficient of " + term, coefficient.estimate());
      }
    }
    for (Impact impact : fit.impacts()) {
      // In a plain linear model an impact only repeats its coefficient.
      boolean repeats =
          watched.values().stream()
              .anyMatch(
                  other ->
                      Math.abs(other.value() - impact.estimate().value())
                          <= 1e-9 * Math.abs(other.value()));
      if (rule.terms().isEmpty()
          && impact.effect() == Impact.Effect.TOTAL
          && impact.scale() == Impact.Scale.RESPONSE
          && !repeats) {
        watched.put("total impact of " + impact.variable(), impact.estimate());
      }
    }
    watched.values().removeIf(estimate -> !(estimate.stdError() > 0));
    return watched;
  }
}
