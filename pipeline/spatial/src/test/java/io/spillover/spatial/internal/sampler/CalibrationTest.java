package io.spillover.spatial.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.FlowOptions.SelfDyads;
import io.spillover.spatial.Priors;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.OdData;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.PosteriorDraws;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.od.OdLogDeterminant;
import io.spillover.spatial.internal.od.OdModel;
import io.spillover.spatial.internal.od.OdParameterSpace;
import io.spillover.spatial.internal.support.Workers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;

/**
 * Simulation-based calibration (Talts and others 2018): if parameters come from the prior and data
 * from the model, their ranks among the draws of a correct sampler are uniform. The system
 * properties {@code calibration.runs} and {@code calibration.thinning} make it stricter.
 */
class CalibrationTest {
  private static final int RUNS = Integer.getInteger("calibration.runs", 200);
  private static final int BURN_IN = 100;
  private static final int THINNING = Integer.getInteger("calibration.thinning", 12);
  private static final int DRAWS = 9;
  private static final int BINS = 5;
  private static final double RHO_BOUND = 0.45;
  private static final double THRESHOLD_MAX = 1.5;
  private static final Priors PRIORS =
      Priors.DEFAULT
          .withCoefficientVariance(0.25)
          .withTerm("(Intercept)", 0.3, 0.16)
          .withSigma2(4, 3)
          .withRhoBound(RHO_BOUND);
  private static final OdData FLOWS =
      OdData.distinct(
          ExampleWeights.of(6, (i, j) -> Math.abs(i - j) == 1 || i + j == 2 ? 1 : 0), 1);

  @Test
  void shouldCalibrateTheProbit() {
    calibrate(ObservationRule.PROBIT, FlowOptions.DEFAULT);
  }

  @Test
  void shouldCalibrateTheThresholdTobit() {
    calibrate(new ObservationRule(ResponseLink.THRESHOLD, THRESHOLD_MAX), FlowOptions.DEFAULT);
  }

  @Test
  void shouldCalibrateTheRestrictedTobitWithAFixedPoint() {
    calibrate(
        new ObservationRule(ResponseLink.CENSORED, 0.2),
        new FlowOptions(FlowOptions.DEFAULT.dependence(), true, SelfDyads.KEPT));
  }

  private static void calibrate(ObservationRule rule, FlowOptions options) {
    Random random = new Random(1);
    OdLogDeterminant shared = model(FLOWS.z(), rule, options).odModel().determinant();
    OdParameterSpace feedback = shared.parameterSpace();
    List<double[]> prior = Stream.generate(() -> free(feedback, random)).limit(500).toList();
    InterpolatedLogDeterminant determinant =
        InterpolatedLogDeterminant.initial(shared, Workers.ONE).around(prior, true, Workers.ONE);
    Map<String, int[]> counts = new LinkedHashMap<>();
    for (int run = 0; run < RUNS; ) {
      LatentParameters truth = fromPrior(feedback, rule, random);
      double[] y =
          Arrays.stream(FLOWS.latent(truth.beta(), truth.rho(), truth.sigma(), random))
              .map(v -> observe(v, truth.rule()))
              .toArray();
      // Choosing runs by their data alone leaves the ranks uniform.
      if (Arrays.stream(y).distinct().count() > 1) {
        OdLatentModel model = model(y, rule, options);
        List<double[]> draws =
            draws(new MarkovChain(model, determinant, new SplittableRandom(run++)));
        double[] vector = truth.vector();
        for (int j = 0; j < vector.length; j++) {
          int position = j;
          long rank = draws.stream().filter(draw -> draw[position] < vector[position]).count();
          counts
              .computeIfAbsent(model.names().get(j), unused -> new int[BINS])[
              (int) rank * BINS / (DRAWS + 1)]++;
        }
      }
    }
    // A correct sampler fails for one seed in a hundred.
    double limit =
        new ChiSquaredDistribution(BINS - 1).inverseCumulativeProbability(1 - 0.01 / counts.size());
    double expected = (double) RUNS / BINS;
    counts.forEach(
        (name, bins) ->
            assertThat(
                    Arrays.stream(bins)
                        .mapToDouble(n -> Math.pow(n - expected, 2) / expected)
                        .sum())
                .as("%s has the ranks %s", name, Arrays.toString(bins))
                .isLessThan(limit));
  }

  private static double observe(double v, ObservationRule rule) {
    return switch (rule.link()) {
      case PROBIT -> v > 0 ? 1 : 0;
      case THRESHOLD -> Math.max(0, Math.exp(v) - rule.point());
      default -> Math.max(v, rule.point());
    };
  }

  private static OdLatentModel model(double[] y, ObservationRule rule, FlowOptions options) {
    Design design = OdModel.design(FLOWS.sample(y), options, 0);
    return OdLatentModel.of(OdModel.of(design, options, RHO_BOUND), rule, PRIORS);
  }

  private static double[] free(OdParameterSpace feedback, Random random) {
    return Stream.generate(() -> random.doubles(feedback.free(), -RHO_BOUND, RHO_BOUND).toArray())
        .filter(free -> feedback.admits(feedback.rho(free)))
        .findFirst()
        .orElseThrow();
  }

  private static LatentParameters fromPrior(
      OdParameterSpace feedback, ObservationRule rule, Random random) {
    double[] beta = Vectors.scaled(0.5, Samples.normals(OdData.BETA.length, random));
    beta[0] = 0.3 + 0.4 * random.nextGaussian();
    double variance = 3 / DoubleStream.generate(random::nextExponential).limit(4).sum();
    return new LatentParameters(
        beta,
        feedback.rho(free(feedback, random)),
        rule.link() == ResponseLink.PROBIT ? 1 : Math.sqrt(variance),
        rule.link() == ResponseLink.THRESHOLD
            ? new ObservationRule(ResponseLink.THRESHOLD, THRESHOLD_MAX * random.nextDouble())
            : rule);
  }

  private static List<double[]> draws(MarkovChain chain) {
    IntStream.range(0, BURN_IN).forEach(unused -> chain.step());
    chain.endBurnIn();
    return PosteriorDraws.thinned(
        Stream.generate(chain::step).limit((long) DRAWS * THINNING).toList(), DRAWS);
  }
}
