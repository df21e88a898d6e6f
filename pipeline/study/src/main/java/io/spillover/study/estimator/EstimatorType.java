package io.spillover.study.estimator;

import io.spillover.spatial.Censoring;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.NegativeBinomial;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Probit;
import io.spillover.spatial.SpatialCount;
import io.spillover.spatial.SpatialTwoStage;
import io.spillover.spatial.Tobit;
import io.spillover.study.yaml.Section;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * An estimator as the study file knows it. To add one, add a line to {@link #ALL}.
 *
 * @param keys the settings that it takes beyond those of every model
 * @param factory builds it from the model's settings
 */
public record EstimatorType(
    String name, Set<Trait> traits, List<String> keys, Function<Settings, Estimator> factory) {
  private static final String COUNTS = "errors exposure";
  private static final String SARAR = "error_weights limited_predictor";
  private static final String FLOWS = "rho separable self_dyads";
  private static final String SAMPLER = FLOWS + " draws burn_in priors export_draws";

  public static final List<EstimatorType> ALL =
      List.of(
          of("ols", "errors", settings -> new Ols()),
          of("probit", "errors", settings -> new Probit(), Trait.BINARY),
          of("poisson", COUNTS, settings -> new Poisson()),
          of("negbin", COUNTS, settings -> new NegativeBinomial()),
          of(
              "tobit",
              "censor_at logged",
              settings -> new Tobit(OdSettings.fixedCensoring(settings.section()))),
          of("threshold-tobit", "", settings -> new Tobit(Censoring.threshold())),
          of(
              "s2sls",
              "endogenous instruments",
              settings -> new SpatialTwoStage(),
              Trait.INSTRUMENTS_LAGS),
          of(
              "sarar-ml",
              SARAR + " grid start constraints",
              SararSettings::ml,
              Trait.UNITS_ONLY,
              Trait.NEEDS_WEIGHTS),
          of(
              "sarar-gs2sls",
              SARAR + " heteroskedastic powers endogenous instruments",
              SararSettings::gs2sls,
              Trait.UNITS_ONLY,
              Trait.NEEDS_WEIGHTS),
          of(
              "count-nlls",
              COUNTS,
              settings -> SpatialCount.NLLS,
              Trait.UNITS_ONLY,
              Trait.NEEDS_WEIGHTS),
          of(
              "count-fgnlls",
              COUNTS,
              settings -> SpatialCount.FGNLLS,
              Trait.UNITS_ONLY,
              Trait.NEEDS_WEIGHTS),
          of(
              "count-gmm",
              COUNTS + " steps endogenous",
              EstimatorType::gmm,
              Trait.UNITS_ONLY,
              Trait.NEEDS_WEIGHTS),
          of("od-ml", FLOWS, OdSettings::ml, Trait.NOT_UNDIRECTED, Trait.NEEDS_WEIGHTS),
          of(
              "od-probit",
              SAMPLER,
              OdSettings::probit,
              Trait.NOT_UNDIRECTED,
              Trait.NEEDS_WEIGHTS,
              Trait.BINARY),
          of(
              "od-tobit",
              SAMPLER + " threshold_max censor_at logged",
              OdSettings::tobit,
              Trait.NOT_UNDIRECTED,
              Trait.NEEDS_WEIGHTS));

  /** What the reader must know of an estimator. */
  public enum Trait {
    /** Its expected response is a probability. */
    BINARY,
    UNITS_ONLY,
    NOT_UNDIRECTED,
    NEEDS_WEIGHTS,
    /** Every spatial lag of the response among the terms is instrumented. */
    INSTRUMENTS_LAGS
  }

  /** A model's keys, and the means to read those that name its coefficients. */
  public record Settings(Section section, Equations equations) {}

  public static EstimatorType named(String name) {
    return ALL.stream().filter(type -> type.name.equals(name)).findFirst().orElseThrow();
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  private static EstimatorType of(
      String name, String keys, Function<Settings, Estimator> factory, Trait... traits) {
    return new EstimatorType(
        name, Set.of(traits), keys.isEmpty() ? List.of() : List.of(keys.split(" ", -1)), factory);
  }

  private static Estimator gmm(Settings settings) {
    return settings.section().find("steps").map(steps -> steps.integer(1, 2)).orElse(2L) == 1
        ? SpatialCount.ONE_STEP_GMM
        : SpatialCount.GMM;
  }
}
