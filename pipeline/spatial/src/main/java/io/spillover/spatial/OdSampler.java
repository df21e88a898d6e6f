package io.spillover.spatial;

import io.spillover.spatial.internal.sampler.OdSamplerEstimation;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The Bayesian origin-destination probit and Tobit models of Luo (2012): v = ρ_d·W_d·v + ρ_o·W_o·v
 * + ρ_w·W_w·v + Xβ + ε, where the response shows only the sign of v, or v above a point. On rows
 * that are units they are the SAR probit and SAR Tobit. The fit includes its {@link Posterior}.
 */
public final class OdSampler implements Estimator {

  private final OdSamplerEstimation estimation;

  private OdSampler(
      @Nullable Censoring censoring, FlowOptions options, Priors priors, Sampling sampling) {
    estimation =
        new OdSamplerEstimation(
            censoring == null ? null : censoring::observation, options, priors, sampling);
  }

  /**
   * The sampler for a response of 0 or 1.
   *
   * @param options the lags, and the treatment of self-dyads
   * @param priors the priors of the parameters
   * @param sampling the length of the chains
   */
  public static OdSampler probit(FlowOptions options, Priors priors, Sampling sampling) {
    return new OdSampler(null, options, priors, sampling);
  }

  /**
   * The sampler for a censored response.
   *
   * @param censoring how the response follows from its latent value
   * @param options the lags, and the treatment of self-dyads
   * @param priors the priors of the parameters
   * @param sampling the length of the chains
   */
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
    Fit fit = EstimationException.asFailedFit(() -> estimation.fit(sample, fractionDone));
    fractionDone.accept(1);
    return fit;
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return estimation.contrast(sample, fit, changed);
  }
}
