package io.spillover.spatial;

import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The Bayesian origin-destination probit and Tobit models of Luo (2012): v = ρ_d·W_d·v + ρ_o·W_o·v
 * + ρ_w·W_w·v + Xβ + ε, where the response shows only the sign of v, or v above a point. On rows
 * that are units they are the SAR probit and SAR Tobit. The fit carries its {@link Posterior}.
 */
public final class OdSampler implements Estimator {
  private final @Nullable Censoring censoring;
  private final FlowOptions options;
  private final Priors priors;
  private final Sampling sampling;

  private OdSampler(
      @Nullable Censoring censoring, FlowOptions options, Priors priors, Sampling sampling) {
    this.censoring = censoring;
    this.options = options;
    this.priors = priors;
    this.sampling = sampling;
  }

  public static OdSampler probit(FlowOptions options, Priors priors, Sampling sampling) {
    return new OdSampler(null, options, priors, sampling);
  }

  public static OdSampler tobit(
      Censoring censoring, FlowOptions options, Priors priors, Sampling sampling) {
    return new OdSampler(censoring, options, priors, sampling);
  }

  @Override
  public Fit fit(Sample sample) {
    return fit(sample, unused -> {});
  }

  @Override
  public Fit fit(Sample sample, DoubleConsumer fractionDone) {
    Fit fit = UnfitException.caught(() -> estimate(sample, fractionDone));
    fractionDone.accept(1);
    return fit;
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    if (fit.posterior() == null) {
      throw new IllegalArgumentException("the fit has lost its draws, which a scenario needs");
    }
    Design design = design(sample);
    FlowModel model = FlowModel.of(design, options, priors.rhoBound());
    return FlowContrast.of(model, options, rule(design), fit, changed, workers());
  }

  private Workers workers() {
    return new Workers(sampling.threads());
  }

  private Design design(Sample sample) {
    return FlowModel.design(sample, options, censoring == null ? 0 : 2);
  }

  private Observation rule(Design design) {
    return censoring == null ? Observation.PROBIT : censoring.observation(design);
  }

  private Fit estimate(Sample sample, DoubleConsumer fractionDone) {
    Design design = design(sample);
    Observation rule = rule(design);
    ResponseChecks.require(design, rule);
    FlowModel flows = FlowModel.of(design, options, priors.rhoBound());
    // Under separation a vague prior alone would decide the estimates; a chosen one may.
    if (priors.coefficientVariance().isEmpty() && priors.terms().isEmpty()) {
      ResponseChecks.refuseSeparation(design, flows.basis(), rule);
    }
    LatentModel model = LatentModel.of(flows, rule, priors);
    ChainRun run = new ChainRun(model, sampling, sample.seed());
    // The last tenth is for effects and predictions.
    Posterior posterior = run.run(done -> fractionDone.accept(0.9 * done));
    return new PosteriorReport(model, run, posterior).fit(workers());
  }
}
