package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Priors;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.Restrictions;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.od.OdModel;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The read-only data that the chains of one fit share.
 *
 * @param rule for a threshold, at its greatest value
 * @param ofTerms the prior of each column's coefficient
 */
record OdLatentModel(
    OdModel odModel,
    ObservationRule rule,
    Priors priors,
    List<Priors.Gaussian> ofTerms,
    CollapsedRegression regression,
    Supplier<GibbsSweep> sweeps) {
  static OdLatentModel of(OdModel odModel, ObservationRule rule, Priors priors) {
    Design design = odModel.design();
    Restrictions.requireKnown(priors.terms().keySet(), design.names(), "A prior");
    List<Priors.Gaussian> ofTerms =
        IntStream.range(0, design.columns().size())
            .mapToObj(term -> priorOf(term, odModel, rule, priors))
            .toList();
    return new OdLatentModel(
        odModel,
        rule,
        priors,
        ofTerms,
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

  private static Priors.Gaussian priorOf(
      int term, OdModel odModel, ObservationRule rule, Priors priors) {
    Priors.Gaussian own = priors.terms().get(odModel.design().name(term));
    return own != null
        ? own
        : new Priors.Gaussian(
            0, priors.coefficientVariance().orElseGet(() -> defaultVariance(term, odModel, rule)));
  }

  /**
   * Luo's 10⁴ or 10⁶, times (s_v/s_x)². Here s_x² = 1/(n·[(X′X)⁻¹]ⱼⱼ) is the mean square of what
   * the other columns leave of this one, and s_v is 1 unless the latent response has the units of
   * y.
   */
  private static double defaultVariance(int term, OdModel odModel, ObservationRule rule) {
    Design design = odModel.design();
    double latentNorm =
        rule.link() == ResponseLink.CENSORED
            ? Vectors.norm(Arrays.stream(design.response()).map(rule::latent).toArray())
            : Math.sqrt(design.rows());
    double[] unit = new double[design.columns().size()];
    unit[term] = 1;
    double ratio = latentNorm * Vectors.norm(odModel.basis().root().solve(unit));
    double variance = (rule.link() == ResponseLink.PROBIT ? 1e4 : 1e6) * ratio * ratio;
    if (!(variance > 0 && Double.isFinite(variance))) {
      throw new EstimationException(
          "The term %s differs too much in size from the response to compute with. Rescale it."
              .formatted(design.name(term)));
    }
    return variance;
  }

  /** Whether a term's prior was chosen, and is not merely meant to be vague. */
  boolean hasChosenPrior(String term) {
    return priors.coefficientVariance().isPresent() || priors.terms().containsKey(term);
  }
}
