package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Priors;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.Restrictions;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.od.OdModel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The read-only data that the chains of one fit share.
 *
 * @param rule for a threshold, at its greatest value
 */
record OdLatentModel(
    OdModel odModel,
    ObservationRule rule,
    Priors priors,
    CollapsedRegression regression,
    Supplier<GibbsSweep> sweeps) {
  static OdLatentModel of(OdModel odModel, ObservationRule rule, Priors priors) {
    Design design = odModel.design();
    Restrictions.requireKnown(priors.terms().keySet(), design.names(), "A prior");
    List<Priors.Gaussian> ofTerms =
        design.names().stream().map(name -> priorOf(priors, name, rule.link())).toList();
    return new OdLatentModel(
        odModel,
        rule,
        priors,
        new CollapsedRegression(design, odModel.basis(), ofTerms),
        GibbsSweep.of(odModel, rule));
  }

  boolean probit() {
    return rule.link() == ResponseLink.PROBIT;
  }

  List<String> names() {
    return LatentParameters.names(odModel.design(), odModel.parameterSpace().names(), rule.link());
  }

  LatentParameters parameters(double[] vector) {
    return LatentParameters.of(vector, regression.size(), odModel.operators().size(), rule);
  }

  /** The free ρ in a vector of parameters. */
  double[] free(double[] vector) {
    int first = regression.size();
    return Arrays.copyOfRange(vector, first, first + odModel.parameterSpace().free());
  }

  static Priors.Gaussian priorOf(Priors priors, String term, ResponseLink link) {
    double variance = priors.coefficientVariance().orElse(link == ResponseLink.PROBIT ? 1e4 : 1e6);
    return priors.terms().getOrDefault(term, new Priors.Gaussian(0, variance));
  }

  /** Whether a term's prior was chosen, and is not merely meant to be vague. */
  boolean hasChosenPrior(String term) {
    return priors.coefficientVariance().isPresent() || priors.terms().containsKey(term);
  }
}
