package io.spillover.spatial;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * All that the chains of one fit share, and only read.
 *
 * @param rule for a threshold, at its greatest value
 */
record LatentModel(
    FlowModel flows,
    Observation rule,
    Priors priors,
    CollapsedRegression regression,
    Supplier<LatentSweep> sweeps) {
  static LatentModel of(FlowModel flows, Observation rule, Priors priors) {
    Design design = flows.design();
    Restriction.requireKnown(priors.terms().keySet(), design.names(), "A prior");
    List<Priors.Gaussian> ofTerms =
        design.names().stream().map(name -> priors.of(name, rule.link())).toList();
    return new LatentModel(
        flows,
        rule,
        priors,
        new CollapsedRegression(design, flows.basis(), ofTerms),
        LatentSweep.of(flows, rule));
  }

  boolean probit() {
    return rule.link() == Link.PROBIT;
  }

  List<String> names() {
    return Parameters.names(flows.design(), flows.feedback().names(), rule.link());
  }

  Parameters parameters(double[] vector) {
    return Parameters.of(vector, regression.size(), flows.operators().size(), rule);
  }

  /** The free ρ in a vector of parameters. */
  double[] free(double[] vector) {
    int first = regression.size();
    return Arrays.copyOfRange(vector, first, first + flows.feedback().free());
  }
}
