package io.spillover.study.reader;

import io.spillover.spatial.Estimator;
import io.spillover.spatial.NegativeBinomial;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Probit;
import java.util.List;
import java.util.function.Function;

/**
 * An estimator as the study file knows it. To add one, add a line to {@link #ALL}.
 *
 * @param keys the settings that it takes beyond those of every model
 * @param factory builds it from the model's settings
 */
record EstimatorType(String name, List<String> keys, Function<Section, Estimator> factory) {
  static final List<EstimatorType> ALL =
      List.of(
          plain("ols", new Ols()),
          plain("probit", new Probit()),
          plain("poisson", new Poisson()),
          plain("negbin", new NegativeBinomial()));

  private static EstimatorType plain(String name, Estimator estimator) {
    return new EstimatorType(name, List.of(), settings -> estimator);
  }
}
