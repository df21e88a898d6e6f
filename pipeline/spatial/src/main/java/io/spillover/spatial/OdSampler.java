package io.spillover.spatial;

import io.spillover.spatial.internal.sampler.OdSamplerEstimation;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The Bayesian origin-destination probit and Tobit models of Luo (2012): v = ρ_d·W_d·v + ρ_o·W_o·v
 * + ρ_w·W_w·v + Xβ + ε, where the response shows only the sign of v, or v above a point. On rows
 * that are units they are the SAR probit and SAR Tobit. The fit carries its {@link Posterior}.
 */
public final class OdSampler implements Estimator {

  private final OdSamplerEstimation estimation;

  private OdSampler(
      @Nullable Censoring censoring, FlowOptions options, Priors priors, Sampling sampling) {
    estimation =
        new OdSamplerEstimation(
            censoring == null ? null : censoring::observation, options, priors, sampling);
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
    Fit fit = EstimationException.asFailedFit(() -> estimation.fit(sample, fractionDone));
    fractionDone.accept(1);
    return fit;
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return estimation.contrast(sample, fit, changed);
  }
}
