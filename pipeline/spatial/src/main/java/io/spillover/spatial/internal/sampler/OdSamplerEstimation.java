package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Contrast;
import io.spillover.spatial.Fit;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.OdSampler;
import io.spillover.spatial.Posterior;
import io.spillover.spatial.Priors;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Sampling;
import io.spillover.spatial.Slice;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseChecks;
import io.spillover.spatial.internal.od.OdContrast;
import io.spillover.spatial.internal.od.OdModel;
import io.spillover.spatial.internal.support.Workers;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Fits {@link OdSampler} by Markov chain Monte Carlo.
 *
 * @param censoring a Tobit's observation rule; null for a probit
 */
public record OdSamplerEstimation(
    @Nullable Function<Design, ObservationRule> censoring,
    FlowOptions options,
    Priors priors,
    Sampling sampling) {

  public Fit fit(Sample sample, DoubleConsumer fractionDone) {
    Design design = design(sample);
    ObservationRule rule = rule(design);
    ResponseChecks.require(design, rule);
    OdModel odModel = OdModel.of(design, options, priors.rhoBound());
    // Under separation a vague prior alone would decide the estimates; a chosen one may.
    if (priors.coefficientVariance().isEmpty() && priors.terms().isEmpty()) {
      ResponseChecks.refuseSeparation(design, odModel.basis(), rule);
    }
    OdLatentModel model = OdLatentModel.of(odModel, rule, priors);
    ChainRunner run = new ChainRunner(model, sampling, sample.seed());
    // The last tenth is for effects and predictions.
    Posterior posterior = run.run(done -> fractionDone.accept(0.9 * done));
    return new PosteriorReport(model, run, posterior).fit(workers());
  }

  private Workers workers() {
    return new Workers(sampling.threads());
  }

  private Design design(Sample sample) {
    return OdModel.design(sample, options, censoring == null ? 0 : 2);
  }

  private ObservationRule rule(Design design) {
    return censoring == null ? ObservationRule.PROBIT : censoring.apply(design);
  }

  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    if (fit.posterior() == null) {
      throw new IllegalArgumentException("the fit has lost its draws, which a scenario needs");
    }
    Design design = design(sample);
    OdModel model = OdModel.of(design, options, priors.rhoBound());
    return OdContrast.of(model, options, rule(design), fit, changed, workers());
  }
}
