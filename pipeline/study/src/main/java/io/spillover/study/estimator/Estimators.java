package io.spillover.study.estimator;

import static io.spillover.study.estimator.Capability.BINARY;
import static io.spillover.study.estimator.Capability.INSTRUMENTS_LAGS;
import static io.spillover.study.estimator.Capability.NEEDS_WEIGHTS;
import static io.spillover.study.estimator.Capability.NONLINEAR_ML;
import static io.spillover.study.estimator.Capability.NOT_UNDIRECTED;
import static io.spillover.study.estimator.Capability.UNITS_ONLY;
import static io.spillover.study.estimator.Capability.VARIANCE_OVER_N;

import io.spillover.spatial.Censoring;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.NegativeBinomial;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Probit;
import io.spillover.spatial.Simulation.Family;
import io.spillover.spatial.SpatialCount;
import io.spillover.spatial.SpatialTwoStage;
import io.spillover.spatial.Tobit;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.estimator.EstimatorType.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The registry of estimators. To add one, add an entry to {@link #ALL}. */
public final class Estimators {
  private static final SimulatedModel LINEAR = SimulatedModel.of(Family.LINEAR).with("sigma2", 1);
  private static final SimulatedModel PROBIT = SimulatedModel.of(Family.PROBIT);
  private static final SimulatedModel POISSON = SimulatedModel.of(Family.POISSON);
  private static final SimulatedModel THRESHOLD = LINEAR.withCensoring().with("threshold", 1);

  /** The keys of robust, clustered and Conley's standard errors. */
  private static final String[] ERRORS = {"errors", "within", "coordinates"};

  /** Those of the models whose expected response is a function of one index. */
  private static final String[] SINGLE_INDEX =
      Stream.concat(Stream.of(ERRORS), Stream.of("export_residuals", "predict_missing"))
          .toArray(String[]::new);

  public static final List<EstimatorType> ALL =
      List.of(
          EstimatorType.of("ols", settings -> new Ols(), LINEAR)
              .withKeys(SINGLE_INDEX)
              .withKeys("fixed_effects", "self_dyads"),
          EstimatorType.of("probit", settings -> new Probit(), PROBIT)
              .withKeys(SINGLE_INDEX)
              .withKeys("self_dyads")
              .with(BINARY, NONLINEAR_ML),
          EstimatorType.of("poisson", settings -> new Poisson(), POISSON)
              .withKeys(SINGLE_INDEX)
              .withKeys("fixed_effects", "exposure", "self_dyads"),
          EstimatorType.of(
                  "negbin",
                  settings -> new NegativeBinomial(),
                  SimulatedModel.of(Family.NEGATIVE_BINOMIAL).with("dispersion", 0.5))
              .withKeys(SINGLE_INDEX)
              .withKeys("exposure", "self_dyads"),
          EstimatorType.of(
                  "tobit",
                  settings -> new Tobit(OdSettings.fixedCensoring(settings.section())),
                  LINEAR.withCensoring())
              .withKeys("censor_at", "logged", "self_dyads")
              .with(NONLINEAR_ML),
          EstimatorType.of(
                  "threshold-tobit", settings -> new Tobit(Censoring.threshold()), THRESHOLD)
              .withKeys("self_dyads")
              .with(NONLINEAR_ML),
          EstimatorType.of(
                  "s2sls", settings -> new SpatialTwoStage(), LINEAR.with("spatial_lag", 0.4))
              .withKeys(SINGLE_INDEX)
              .withKeys("fixed_effects", "endogenous", "instruments", "self_dyads")
              .with(INSTRUMENTS_LAGS, VARIANCE_OVER_N),
          sarar("sarar-ml", SararSettings::ml)
              .withKeys("grid", "start", "constraints", "fixed_effects", "errors"),
          sarar("sarar-gs2sls", SararSettings::gs2sls)
              .withKeys("heteroskedastic", "powers", "endogenous", "instruments"),
          count("count-nlls", settings -> SpatialCount.NLLS),
          count("count-fgnlls", settings -> SpatialCount.FGNLLS),
          count("count-gmm", Estimators::gmm).withKeys("steps", "endogenous"),
          od("od-ml", OdSettings::ml, LINEAR).withKeys("export_residuals").with(VARIANCE_OVER_N),
          odSampler("od-probit", OdSettings::probit, PROBIT).with(BINARY),
          odSampler("od-tobit", OdSettings::tobit, THRESHOLD)
              .withKeys("threshold_max", "censor_at", "logged"));

  private Estimators() {}

  /** The estimator that a user names. */
  public static EstimatorType named(String name) {
    for (EstimatorType type : ALL) {
      if (type.name().equals(name)) {
        return type;
      }
    }
    throw new UserError(
        "there is no estimator "
            + Words.quote(name)
            + "; "
            + Words.suggest(name, names(type -> true).stream().sorted().toList()));
  }

  /** The names of those that pass a test, in the registry's order. */
  public static List<String> names(Predicate<EstimatorType> test) {
    return ALL.stream().filter(test).map(EstimatorType::name).toList();
  }

  private static EstimatorType sarar(String name, Function<Settings, Estimator> factory) {
    return EstimatorType.of(
            name, factory, LINEAR.with("spatial_lag", 0.4).with("spatial_error", 0.3))
        .withKeys("error_weights", "limited_predictor", "export_residuals")
        .with(UNITS_ONLY, NEEDS_WEIGHTS, VARIANCE_OVER_N);
  }

  private static EstimatorType count(String name, Function<Settings, SpatialCount> factory) {
    return EstimatorType.of(name, factory, POISSON.with("spatial_lag", 0.3))
        .withKeys(ERRORS)
        .withKeys("exposure", "export_residuals")
        .with(UNITS_ONLY, NEEDS_WEIGHTS)
        .withDerivatives(settings -> factory.apply(settings)::impactsOf);
  }

  private static EstimatorType od(
      String name, Function<Settings, Estimator> factory, SimulatedModel simulation) {
    return EstimatorType.of(name, factory, simulation.onDyads())
        .withKeys("rho", "separable", "self_dyads")
        .with(NOT_UNDIRECTED, NEEDS_WEIGHTS);
  }

  private static EstimatorType odSampler(
      String name, Function<Settings, Estimator> factory, SimulatedModel simulation) {
    return od(name, factory, simulation)
        .withKeys("draws", "burn_in", "priors", "export_draws")
        .with(NONLINEAR_ML);
  }

  private static SpatialCount gmm(Settings settings) {
    return settings.section().integer("steps", 1, 2, 2) == 1
        ? SpatialCount.ONE_STEP_GMM
        : SpatialCount.GMM;
  }
}
