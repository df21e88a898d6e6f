package io.spillover.study.reader;

import io.spillover.spatial.Estimator;
import io.spillover.spatial.NegativeBinomial;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Probit;
import io.spillover.spatial.SpatialTwoStage;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * An estimator as the study file knows it. To add one, add a line to {@link #ALL}.
 *
 * @param keys the settings that it takes beyond those of every model
 * @param factory builds it from the model's settings
 */
record EstimatorType(
    String name, Set<Trait> traits, List<String> keys, Function<Settings, Estimator> factory) {
  static final List<EstimatorType> ALL =
      List.of(
          plain("ols", new Ols()),
          plain("probit", new Probit(), Trait.BINARY),
          plain("poisson", new Poisson()),
          plain("negbin", new NegativeBinomial()),
          new EstimatorType(
              "s2sls",
              Set.of(Trait.INSTRUMENTS_LAGS),
              List.of("endogenous", "instruments"),
              settings -> new SpatialTwoStage()),
          new EstimatorType(
              "sarar-ml",
              Set.of(Trait.UNITS_ONLY, Trait.NEEDS_WEIGHTS),
              List.of("error_weights", "limited_predictor", "grid", "start", "constraints"),
              SararSettings::ml),
          new EstimatorType(
              "sarar-gs2sls",
              Set.of(Trait.UNITS_ONLY, Trait.NEEDS_WEIGHTS),
              List.of(
                  "error_weights",
                  "limited_predictor",
                  "heteroskedastic",
                  "powers",
                  "endogenous",
                  "instruments"),
              SararSettings::gs2sls));

  /** What the reader must know of an estimator. */
  enum Trait {
    /** Its expected response is a probability. */
    BINARY,
    UNITS_ONLY,
    NEEDS_WEIGHTS,
    /** Every spatial lag of the response among the terms is instrumented. */
    INSTRUMENTS_LAGS
  }

  /** A model's keys, and the means to read those that name its coefficients. */
  record Settings(Section section, Equations equations) {}

  static EstimatorType named(String name) {
    return ALL.stream().filter(type -> type.name.equals(name)).findFirst().orElseThrow();
  }

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  private static EstimatorType plain(String name, Estimator estimator, Trait... traits) {
    return new EstimatorType(name, Set.of(traits), List.of(), settings -> estimator);
  }
}
