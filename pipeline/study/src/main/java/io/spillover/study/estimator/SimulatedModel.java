package io.spillover.study.estimator;

import io.spillover.spatial.Simulation.Family;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The model that an estimator assumes, from which {@code simulate} draws its data.
 *
 * @param parameters the default true values of all but the terms' coefficients, in order
 * @param censored whether the latent response is observed as max(0, y*), or with a threshold a as
 *     max(0, exp(y*) − a)
 * @param dyadic whether the default formula is one for dyads
 */
public record SimulatedModel(
    Family family, Map<String, Double> parameters, boolean censored, boolean dyadic) {
  static SimulatedModel of(Family family) {
    return new SimulatedModel(family, Map.of(), false, false);
  }

  SimulatedModel with(String parameter, double value) {
    Map<String, Double> more = new LinkedHashMap<>(parameters);
    more.put(parameter, value);
    return new SimulatedModel(family, Collections.unmodifiableMap(more), censored, dyadic);
  }

  SimulatedModel withCensoring() {
    return new SimulatedModel(family, parameters, true, dyadic);
  }

  /** On dyads, with dependence by destination, by origin and by both. */
  SimulatedModel onDyads() {
    return new SimulatedModel(family, parameters, censored, true)
        .with("rho_d", 0.3)
        .with("rho_o", 0.25)
        .with("rho_w", -0.1);
  }
}
