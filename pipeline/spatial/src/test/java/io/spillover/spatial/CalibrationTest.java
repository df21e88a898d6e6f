package io.spillover.spatial;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.FlowOptions.SelfDyads;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
  private static final Flows FLOWS =
      Flows.distinct(Maps.of(6, (i, j) -> Math.abs(i - j) == 1 || i + j == 2 ? 1 : 0), 1);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shouldCalibrateTheProbit(boolean byHalves) {
    calibrate(Observation.PROBIT, FlowOptions.DEFAULT, byHalves);
  }

  @Test
  void shouldCalibrateTheThresholdTobit() {
    calibrate(new Observation(Link.THRESHOLD, THRESHOLD_MAX), FlowOptions.DEFAULT, false);
  }

  @Test
  void shouldCalibrateTheRestrictedTobitWithAFixedPoint() {
    calibrate(
        new Observation(Link.CENSORED, 0.2),
        new FlowOptions(FlowOptions.DEFAULT.dependence(), true, SelfDyads.KEPT),
        false);
  }

  private static void calibrate(Observation rule, FlowOptions options, boolean byHalves) {
    Random random = new Random(1);
    FlowDeterminant shared = model(FLOWS.z(), rule, options).flows().determinant();
    Feedback feedback = shared.feedback();
    List<double[]> prior = Stream.generate(() -> free(feedback, random)).limit(500).toList();
    LocalDeterminant determinant =
        LocalDeterminant.initial(shared, Workers.ONE).around(prior, true, Workers.ONE);
    Map<String, int[]> counts = new LinkedHashMap<>();
    for (int run = 0; run < RUNS; ) {
      Parameters truth = fromPrior(feedback, rule, random);
      double[] y =
          Arrays.stream(FLOWS.latent(truth.beta(), truth.rho(), truth.sigma(), random))
              .map(v -> observe(v, truth.rule()))
              .toArray();
      // Choosing runs by their data alone leaves the ranks uniform.
      if (Arrays.stream(y).distinct().count() > 1) {
        LatentModel usual = model(y, rule, options);
        LatentSweep sweep = new LatentSweep(usual.flows(), rule, byHalves);
        LatentModel model = new LatentModel(usual.flows(), rule, PRIORS, usual.regression(), sweep);
        List<double[]> draws = draws(new Chain(model, determinant, new SplittableRandom(run++)));
        double[] vector = truth.vector();
        for (int j = 0; j < vector.length; j++) {
          int place = j;
          long rank = draws.stream().filter(draw -> draw[place] < vector[place]).count();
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

  private static double observe(double v, Observation rule) {
    return switch (rule.link()) {
      case PROBIT -> v > 0 ? 1 : 0;
      case THRESHOLD -> Math.max(0, Math.exp(v) - rule.point());
      default -> Math.max(v, rule.point());
    };
  }

  private static LatentModel model(double[] y, Observation rule, FlowOptions options) {
    Design design = FlowModel.design(FLOWS.sample(y), options, 0);
    return LatentModel.of(FlowModel.of(design, options, RHO_BOUND), rule, PRIORS);
  }

  private static double[] free(Feedback feedback, Random random) {
    return Stream.generate(() -> random.doubles(feedback.free(), -RHO_BOUND, RHO_BOUND).toArray())
        .filter(free -> feedback.admits(feedback.rho(free)))
        .findFirst()
        .orElseThrow();
  }

  private static Parameters fromPrior(Feedback feedback, Observation rule, Random random) {
    double[] beta = Vectors.scaled(0.5, Samples.normals(Flows.BETA.length, random));
    beta[0] = 0.3 + 0.4 * random.nextGaussian();
    double variance = 3 / DoubleStream.generate(random::nextExponential).limit(4).sum();
    return new Parameters(
        beta,
        feedback.rho(free(feedback, random)),
        rule.link() == Link.PROBIT ? 1 : Math.sqrt(variance),
        rule.link() == Link.THRESHOLD
            ? new Observation(Link.THRESHOLD, THRESHOLD_MAX * random.nextDouble())
            : rule);
  }

  private static List<double[]> draws(Chain chain) {
    IntStream.range(0, BURN_IN).forEach(unused -> chain.step());
    chain.endBurnIn();
    return Posterior.thinned(
        Stream.generate(chain::step).limit((long) DRAWS * THINNING).toList(), DRAWS);
  }
}
