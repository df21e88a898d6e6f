package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Fit.Prediction;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Posterior;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.PosteriorDraws;
import io.spillover.spatial.internal.inference.ResidualDependence;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.PseudoRSquared;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.od.InterpolatedComponents;
import io.spillover.spatial.internal.od.LatentStdDevs;
import io.spillover.spatial.internal.od.OdFilter;
import io.spillover.spatial.internal.od.OdImpacts;
import io.spillover.spatial.internal.od.OdPeriod;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The results of a sampler for the rows of the last period: impacts, predictions, measures of fit
 * and checks. Each is computed at many draws, with μ = A⁻¹Xβ, and then summarised.
 */
final class PosteriorPredictions {
  /** Draws are summed in a fixed number of batches, so that no sum depends on the threads. */
  private static final int BATCHES = 8;

  /** The statistics of one draw. */
  private record DrawStatistics(
      double[] onResponse, double[] onLatent, double[] observed, double[] replicated) {}

  /** Some draws' statistics, and the sums over them of values by row. */
  private record Batch(
      List<DrawStatistics> statistics,
      double[] latent,
      double[] expected,
      double[] probability,
      double[] likelihood,
      double[] residual) {
    Batch(int rows) {
      this(
          new ArrayList<>(),
          new double[rows],
          new double[rows],
          new double[rows],
          new double[rows],
          new double[rows]);
    }
  }

  private final OdLatentModel model;
  private final OdFilter filter;
  private final double[] response;
  private final List<double[]> columns;
  private final OdImpacts effects;
  private final PredictiveChecks checks;
  private final List<LatentParameters> draws;
  private final InterpolatedComponents components;
  private final List<Batch> batches;

  PosteriorPredictions(OdLatentModel model, Posterior posterior, Workers workers) {
    this.model = model;
    Design design = model.odModel().design();
    OdPeriod period = model.odModel().last();
    filter = period.filter();
    response = period.slice().response();
    columns = design.lastColumns();
    effects = new OdImpacts(design.sample().terms(), period);
    checks =
        new PredictiveChecks(
            model.rule().link(), ResidualDependence.operators(List.of(period.slice())));
    draws =
        PosteriorDraws.forRows(posterior, response.length).stream().map(model::parameters).toList();
    components =
        new InterpolatedComponents(
            filter, model.odModel().parameterSpace(), draws, effects, workers);
    // Complemented, so that replicates do not reuse the chains' random numbers.
    long[] seeds = new SplittableRandom(~design.sample().seed()).longs(BATCHES).toArray();
    batches = workers.map(BATCHES, batch -> batch(batch, new SplittableRandom(seeds[batch])));
  }

  private Batch batch(int first, RandomGenerator random) {
    Batch batch = new Batch(response.length);
    for (int d = first; d < draws.size(); d += BATCHES) {
      batch.statistics.add(evaluate(draws.get(d), batch, random));
    }
    return batch;
  }

  private DrawStatistics evaluate(LatentParameters draw, Batch sums, RandomGenerator random) {
    int n = response.length;
    ObservationRule rule = draw.rule();
    InterpolatedComponents.Values at = components.at(draw);
    UnaryOperator<double[]> solver = filter.solver(draw.rho());
    double[] mean = solver.apply(Vectors.combine(columns, draw.beta(), n));
    double[] noise = new double[n];
    Arrays.setAll(noise, i -> draw.sigma() * random.nextGaussian());
    double[] replica = Vectors.plus(mean, 1, solver.apply(noise));
    double[] slopes = new double[n];
    double[] residuals = new double[n];
    double[] replicaResiduals = new double[n];
    for (int i = 0; i < n; i++) {
      double stdDev = at.stdDevs()[i];
      slopes[i] = rule.slope(mean[i], stdDev);
      residuals[i] = rule.residual(response[i], mean[i], stdDev);
      replica[i] = rule.response(replica[i]);
      replicaResiduals[i] = rule.residual(replica[i], mean[i], stdDev);
      sums.latent[i] += mean[i];
      sums.expected[i] += rule.expected(mean[i], stdDev);
      sums.probability[i] += rule.probability(mean[i], stdDev);
      sums.likelihood[i] += rule.likelihood(response[i], residuals[i], stdDev);
      sums.residual[i] += residuals[i];
    }
    return new DrawStatistics(
        effects.values(at.components(), draw.beta(), slopes),
        effects.values(at.components(), draw.beta(), Vectors.filled(n, 1)),
        checks.measures(response, residuals, rule),
        checks.measures(replica, replicaResiduals, rule));
  }

  private double[] mean(Function<Batch, double[]> sum) {
    return Vectors.combine(
        batches.stream().map(sum).toList(),
        Vectors.filled(BATCHES, 1.0 / draws.size()),
        response.length);
  }

  private List<double[]> all(Function<DrawStatistics, double[]> part) {
    return batches.stream().flatMap(batch -> batch.statistics.stream()).map(part).toList();
  }

  /**
   * Adds the impacts and statistics, and returns the predictions.
   *
   * @param rule at the posterior mean of any threshold
   */
  List<Prediction> report(FitBuilder fit, double[] index, ObservationRule rule) {
    addImpacts(fit, Impact.Scale.RESPONSE, all(DrawStatistics::onResponse));
    addImpacts(fit, Impact.Scale.LATENT, all(DrawStatistics::onLatent));
    double[] expected = mean(Batch::expected);
    double[] probability = mean(Batch::probability);
    addMeasures(fit, probability, rule);
    checks.report(fit, all(DrawStatistics::observed), all(DrawStatistics::replicated));
    if (!LatentStdDevs.exact(filter)) {
      fit.note(
          "Factorising the weights causes too much fill-in, so the standard deviation of each"
              + " latent value is approximate, and off by about 1%. That matters for very small"
              + " probabilities, and hardly for effects.");
    }
    List<Prediction> predictions = new ArrayList<>(List.of(new Prediction("xb", index)));
    if (Double.isFinite(Vectors.maxAbs(expected))) {
      predictions.add(new Prediction("reduced", expected));
    } else {
      fit.note("Some expected responses are too large to compute, so there are none.");
    }
    if (!model.probit()) {
      predictions.add(new Prediction("uncensored", probability));
    }
    return predictions;
  }

  private void addImpacts(FitBuilder fit, Impact.Scale scale, List<double[]> values) {
    double level = model.odModel().design().sample().level();
    fit.impacts(
        effects.impacts(
            scale,
            k -> PosteriorDraws.summary(values.stream().mapToDouble(v -> v[k]).toArray(), level)));
  }

  private void addMeasures(FitBuilder fit, double[] probability, ObservationRule rule) {
    double logLikelihood = Arrays.stream(mean(Batch::likelihood)).map(Math::log).sum();
    fit.statistic("effect_draws", draws.size());
    fit.statistic("pointwise_log_likelihood", logLikelihood);
    fit.statistic("pseudo_r_squared", PseudoRSquared.mcFadden(logLikelihood, response, rule));
    double[] typical =
        model.probit()
            ? probability
            : Arrays.stream(mean(Batch::latent)).map(rule::response).toArray();
    fit.statistic("efron_r_squared", PseudoRSquared.efron(response, typical, rule.link()));
    IntPredicate censored = i -> rule.censored(response[i]);
    fit.statistic("zeros_predicted", share(censored, i -> probability[i] < 0.5));
    fit.statistic("positives_predicted", share(censored.negate(), i -> probability[i] >= 0.5));
    if (!model.probit()) {
      double[] residuals = mean(Batch::residual);
      double critical =
          StandardNormal.quantile((1 + model.odModel().design().sample().level()) / 2);
      fit.statistic("coverage", share(censored.negate(), i -> Math.abs(residuals[i]) <= critical));
    }
  }

  private double share(IntPredicate among, IntPredicate met) {
    return IntStream.range(0, response.length)
        .filter(among)
        .mapToDouble(i -> met.test(i) ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }
}
