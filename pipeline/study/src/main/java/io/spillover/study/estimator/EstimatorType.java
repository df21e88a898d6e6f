package io.spillover.study.estimator;

import io.spillover.spatial.Estimator;
import io.spillover.study.yaml.Section;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the program knows of one estimator. The entries are in {@link Estimators}.
 *
 * @param name the value of a model's {@code estimator} key
 * @param factory builds the estimator from a model's keys
 * @param keys those that it takes beyond the keys of every model
 * @param derivatives builds what gives the derivatives by one unit; null if it has none
 */
public record EstimatorType(
    String name,
    Function<Settings, ? extends Estimator> factory,
    SimulatedModel simulation,
    List<String> keys,
    Set<Capability> capabilities,
    @Nullable Function<Settings, DerivativeEstimator> derivatives) {
  /** A model's keys, and the reader of those that name its coefficients. */
  public record Settings(Section section, Equations equations) {}

  static EstimatorType of(
      String name, Function<Settings, ? extends Estimator> factory, SimulatedModel simulation) {
    return new EstimatorType(name, factory, simulation, List.of(), Set.of(), null);
  }

  EstimatorType withKeys(String... more) {
    return new EstimatorType(
        name,
        factory,
        simulation,
        Stream.concat(keys.stream(), Stream.of(more)).toList(),
        capabilities,
        derivatives);
  }

  EstimatorType with(Capability... more) {
    return new EstimatorType(
        name,
        factory,
        simulation,
        keys,
        Set.copyOf(Stream.concat(capabilities.stream(), Stream.of(more)).toList()),
        derivatives);
  }

  EstimatorType withDerivatives(Function<Settings, DerivativeEstimator> builder) {
    return new EstimatorType(name, factory, simulation, keys, capabilities, builder);
  }

  public boolean has(Capability capability) {
    return capabilities.contains(capability);
  }
}
