package io.spillover.study.spec;

import io.spillover.spatial.Estimator;
import io.spillover.spatial.Grouping;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Term;
import io.spillover.spatial.WaldTest;
import io.spillover.study.estimator.Capability;
import io.spillover.study.estimator.DerivativeEstimator;
import io.spillover.study.estimator.EstimatorType;
import io.spillover.study.estimator.Islands;
import io.spillover.study.estimator.SelfDyads;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model as the study states it.
 *
 * @param derivatives null if the estimator gives none
 * @param formula as written
 * @param regressors what to compute for each factor of the terms and of the instruments
 * @param fixedEffects those that are absorbed
 * @param groupingVariables the categories and coordinates of its effects and its errors
 * @param locatesPlaces whether its samples need the coordinates of the study's places
 * @param statesSelfDyads whether the study says what to do with them
 * @param predictsMissing whether it also predicts the rows that lack only their response
 * @param window how many periods it pools, and waits for
 * @param poolsAll whether it also pools every earlier period that has its tables
 * @param options adds the study's settings, such as dummies and instruments, to a sample
 * @param notes warnings that go into the message of every fit
 * @param definition a digest of its keys as written
 */
public record ModelSpec(
    String name,
    EstimatorType type,
    Estimator estimator,
    @Nullable DerivativeEstimator derivatives,
    String formula,
    Quantity response,
    List<Term> terms,
    Map<Regressor, Quantity> regressors,
    Weighting weighting,
    List<Grouping> fixedEffects,
    List<Quantity> groupingVariables,
    boolean locatesPlaces,
    List<RowCondition> where,
    @Nullable Quantity logExposure,
    SelfDyads selfDyads,
    boolean statesSelfDyads,
    boolean exportsDraws,
    boolean exportsResiduals,
    boolean predictsMissing,
    int window,
    boolean poolsAll,
    long seed,
    UnaryOperator<Sample> options,
    List<WaldTest> tests,
    List<String> notes,
    String definition) {

  /** The regressors that hold the places' coordinates. No series can have such a name. */
  public static final String PLACE_LATITUDE = "of the places (north)";

  public static final String PLACE_LONGITUDE = "of the places (east)";

  /**
   * The weights of the spatial lags and of the spatial error, and how all are normalised.
   *
   * @param lags one for each spatial lag of the response, or the one of a model without such a lag
   */
  public record Weighting(
      List<Quantity> lags,
      @Nullable Quantity errorWeights,
      Normalization normalization,
      Islands islands) {
    /** The first weights, which W(x) uses. */
    public @Nullable Quantity weights() {
      return lags.isEmpty() ? null : lags.get(0);
    }

    /**
     * What follows {@code spatial_lag:} in the name of a lag's coefficient, if there are several.
     */
    public static String nameOf(Quantity lag) {
      return lag.text().replaceAll("\\s", "");
    }

    /** The weights that it has. */
    public List<Quantity> all() {
      return Stream.concat(lags.stream(), Stream.ofNullable(errorWeights)).toList();
    }
  }

  public String estimatorName() {
    return type.name();
  }

  /** Whether neighbours enter its estimates, and not only the tests of its residuals. */
  public boolean hasSpatialTerm() {
    return type.has(Capability.NEEDS_WEIGHTS)
        || regressors.entrySet().stream()
            .anyMatch(
                term ->
                    term.getKey().role() == Regressor.Role.NEIGHBOURS
                        || !Operands.lags(term.getValue().expression()).isEmpty());
  }

  /** All that the model computes from the tables. */
  public Stream<Quantity> quantities() {
    return Stream.of(
            Stream.of(response),
            explanatory(),
            groupingVariables.stream(),
            where.stream().flatMap(condition -> Stream.ofNullable(condition.quantity())))
        .flatMap(some -> some);
  }

  /** What it reads for one period of its window. */
  public Dependencies periodDependencies() {
    return quantities().map(Quantity::dependencies).reduce(Dependencies.UNITS, Dependencies::and);
  }

  /** What a fit reads. */
  public Dependencies dependencies() {
    return poolsAll
        ? periodDependencies().andAllEarlier()
        : periodDependencies().past(0, window - 1);
  }

  /** Those that a scenario can act through. */
  public Stream<Quantity> explanatory() {
    return Stream.concat(
        regressors.values().stream(),
        Stream.concat(weighting.all().stream(), Stream.ofNullable(logExposure)));
  }
}
