package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.od.OdParameterSpace;
import io.spillover.spatial.internal.sampler.CollapsedRegression.Moments;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/**
 * One Markov chain for a probit or Tobit model. A step draws the unobserved latent values, then
 * with β integrated out moves any threshold, and ρ together with a scale, and last draws β.
 *
 * <p>A Tobit's scale is σ. A probit's is a factor g on all of v, which keeps their signs: this
 * parameter expansion (Liu and Sabatti 2000) moves the size of β in one step.
 */
final class MarkovChain {
  /** The correlation of successive standardised β. Below 0 it overrelaxes them (Adler 1981). */
  private static final double OVERRELAXATION = -0.85;

  /**
   * Every so many steps, a random-walk move and latent draws without overrelaxation are made, since
   * they work from any state.
   */
  private static final int STEPS_PER_WALK = 10;

  private static final int WALKS_NEAR_BOUNDARY = 4;
  private static final int STEPS_PER_ADAPTATION = 10;

  /**
   * At first ρ is held at its random start, and then random-walk moves take it to where the
   * Hamiltonian move works.
   */
  private static final int FIXED_RHO_STEPS = 5;

  private static final int EARLY_STEPS = 50;
  private static final int EARLY_WALKS = 10;

  private final OdLatentModel model;
  private final OdParameterSpace parameterSpace;
  private final RandomGenerator random;
  private final GibbsSweep sweep;
  private final HamiltonianUpdate move;
  private final StepSizeAdapter thresholdStep = new StepSizeAdapter(0.3, 3, 0.44);
  private final double[] response;
  private final double[] residual;
  private double[] gamma;
  private double logSigma;
  private State state;
  private long steps;
  private boolean adapting = true;

  /** The latent values, their lags and moments, and the rule that they obey. */
  private record State(ObservationRule rule, List<double[]> lags, Moments moments) {
    double[] latent() {
      return lags.get(0);
    }
  }

  MarkovChain(OdLatentModel model, InterpolatedLogDeterminant determinant, RandomGenerator random) {
    this.model = model;
    this.random = random;
    parameterSpace = model.odModel().parameterSpace();
    sweep = model.sweeps().get();
    response = model.odModel().design().response();
    residual = new double[response.length];
    InitialState start = InitialState.of(model, determinant, random);
    move =
        new HamiltonianUpdate(
            start.free(), parameterSpace.bound(), determinant, response.length, random);
    state = state(start.rule(), start.latent());
    double[] factors = factors(start.free());
    logSigma = model.probit() ? 0 : Math.log(start.sigma());
    gamma = new double[model.regression().size()];
    Arrays.setAll(gamma, j -> state.moments.mean(j, factors, variance()));
    model.regression().residual(state.lags, factors, gamma, residual);
  }

  private State state(ObservationRule rule, double[] latent) {
    List<double[]> lags = sweep.lags(latent);
    return new State(rule, lags, model.regression().moments(lags));
  }

  private double[] factors(double[] free) {
    return OdParameterSpace.factors(parameterSpace.rho(free));
  }

  private double variance() {
    return Math.exp(2 * logSigma);
  }

  /** Takes a step, and returns the parameters as a vector. */
  double[] step() {
    Interrupts.check();
    boolean relaxed = steps > EARLY_STEPS && steps % STEPS_PER_WALK != 0;
    sweep.run(
        state.latent(),
        residual,
        parameterSpace.rho(move.free()),
        new LatentDraw(Math.exp(logSigma), state.rule.cutoff(), relaxed, random));
    state = state(state.rule, state.latent());
    // Standardised, β is independent of all else, so it is held fixed during the other moves.
    double[] scores = standardisedGamma();
    if (state.rule.link() == ResponseLink.THRESHOLD) {
      moveThreshold();
    }
    double logScale = steps++ < FIXED_RHO_STEPS ? logSigma : moveRhoAndScale();
    double expansion = model.probit() ? Math.exp(logScale) : 1;
    logSigma = model.probit() ? 0 : logScale;
    double[] factors = Vectors.scaled(expansion, factors(move.free()));
    gamma = relaxedGamma(scores, factors);
    model.regression().residual(state.lags, factors, gamma, residual);
    double[] latent = state.latent();
    for (int i = 0; i < latent.length; i++) {
      latent[i] *= expansion;
    }
    return parameters().vector();
  }

  private LatentParameters parameters() {
    double[] beta = model.regression().beta(gamma);
    return new LatentParameters(
        beta, parameterSpace.rho(move.free()), Math.exp(logSigma), state.rule);
  }

  private double[] standardisedGamma() {
    double[] factors = factors(move.free());
    double variance = variance();
    double[] scores = new double[gamma.length];
    for (int j = 0; j < scores.length; j++) {
      double stdDev = state.moments.stdDev(j, variance);
      double gap = gamma[j] - state.moments.mean(j, factors, variance);
      scores[j] = stdDev > 0 ? gap / stdDev : 0;
    }
    return scores;
  }

  private double[] relaxedGamma(double[] scores, double[] factors) {
    double variance = variance();
    double fresh = Math.sqrt(1 - OVERRELAXATION * OVERRELAXATION);
    double[] relaxed = new double[scores.length];
    for (int j = 0; j < scores.length; j++) {
      double kept = steps <= EARLY_STEPS ? 0 : OVERRELAXATION * scores[j];
      relaxed[j] =
          state.moments.mean(j, factors, variance)
              + state.moments.stdDev(j, variance) * (kept + fresh * random.nextGaussian());
    }
    return relaxed;
  }

  private double moveRhoAndScale() {
    ToDoubleFunction<double[]> rest = x -> logDensity(state, factors(x), x[x.length - 1]);
    double logScale = logSigma;
    boolean early = steps <= EARLY_STEPS;
    if (adapting && (early || steps % STEPS_PER_ADAPTATION == 0)) {
      move.adaptMassMatrix(rest, logScale);
    }
    int walks = move.nearBoundary() ? WALKS_NEAR_BOUNDARY : steps % STEPS_PER_WALK == 0 ? 1 : 0;
    for (int k = early ? EARLY_WALKS : walks; k > 0; k--) {
      logScale = move.randomWalk(rest, logScale);
    }
    return move.hamiltonian(rest, logScale);
  }

  /** The log-density of ρ and the log-scale, less ln det A. A probit's g brings the Jacobian gᴺ. */
  private double logDensity(State at, double[] factors, double logScale) {
    if (model.probit()) {
      return at.moments.logDensity(Vectors.scaled(Math.exp(logScale), factors), 1)
          + response.length * logScale;
    }
    double variance = Math.exp(2 * logScale);
    return at.moments.logDensity(factors, variance)
        - 2 * model.priors().sigma2Shape() * logScale
        - model.priors().sigma2Scale() / variance;
  }

  /**
   * A random walk in ln a that holds v − ln a in the censored rows, and lets σ follow the
   * residuals. The uncensored rows bring the Jacobian Π 1/(y + a), and the uniform prior the factor
   * a.
   */
  private void moveThreshold() {
    double shift = thresholdStep.size() * random.nextGaussian();
    ObservationRule rule =
        new ObservationRule(ResponseLink.THRESHOLD, state.rule.point() * Math.exp(shift));
    if (!(rule.point() < model.rule().point())) {
      thresholdStep.accepts(Double.NEGATIVE_INFINITY, random);
      return;
    }
    double[] before = state.latent();
    double[] latent = new double[before.length];
    double logRatio = shift;
    for (int i = 0; i < latent.length; i++) {
      if (rule.censored(response[i])) {
        latent[i] = before[i] + shift;
      } else {
        latent[i] = rule.latent(response[i]);
        logRatio -= latent[i] - before[i];
      }
    }
    State proposed = state(rule, latent);
    double[] factors = factors(move.free());
    double followed =
        logSigma + Math.log(proposed.moments.squares(factors) / state.moments.squares(factors)) / 2;
    logRatio += logDensity(proposed, factors, followed) - logDensity(state, factors, logSigma);
    if (thresholdStep.accepts(logRatio, random)) {
      state = proposed;
      logSigma = followed;
    }
  }

  void use(InterpolatedLogDeterminant determinant) {
    move.use(determinant);
  }

  void endBurnIn() {
    adapting = false;
    stepSizes().values().forEach(StepSizeAdapter::freeze);
  }

  /** The step sizes, by the names of their acceptance statistics. */
  Map<String, StepSizeAdapter> stepSizes() {
    Map<String, StepSizeAdapter> stepSizes = move.stepSizes();
    if (state.rule.link() == ResponseLink.THRESHOLD) {
      stepSizes.put("threshold", thresholdStep);
    }
    return stepSizes;
  }
}
