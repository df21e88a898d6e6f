package io.spillover.study.warning;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Grouping;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.study.Words;
import io.spillover.study.estimator.Capability;
import io.spillover.study.estimator.Estimators;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Operation;
import io.spillover.study.result.Warning;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Series;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Warns where a model, as it is specified, does not give what its reader will take it to. */
public final class SpecificationWarnings {
  /** From this many rows for each dummy on, the bias that dummies cause is about 5% or less. */
  private static final int LONG_PANEL = 20;

  private final Study study;
  private final ModelSpec model;
  private final Sample sample;

  private SpecificationWarnings(Study study, ModelSpec model, Sample sample) {
    this.study = study;
    this.model = model;
    this.sample = sample;
  }

  public static List<Warning> of(Study study, ModelSpec model, Sample sample) {
    SpecificationWarnings warnings = new SpecificationWarnings(study, model, sample);
    return Stream.of(warnings.unitDummies(), warnings.unitsOfMeasure(), warnings.distanceAsWeight())
        .flatMap(Optional::stream)
        .toList();
  }

  /** With one dummy for each of n units in nT rows, e′e/(nT) is (T − 1)/T of the variance. */
  private Optional<Warning> unitDummies() {
    if (!sample.dummies().contains(Sample.Dummy.UNIT)) {
      return Optional.empty();
    }
    long rows = sample.slices().stream().mapToLong(slice -> slice.rows().size()).sum();
    long units =
        sample.slices().stream().flatMap(slice -> namedUnits(slice.rows())).distinct().count();
    boolean isShort = rows < LONG_PANEL * units;
    String start =
        "With 'dummies: unit' there are %s for %s"
            .formatted(Words.count(units, "effect"), Words.count(rows, "row"));
    String message;
    if (rows <= units) {
      return Optional.empty();
    } else if (model.type().has(Capability.VARIANCE_OVER_N)
        && (isShort || model.type().has(Capability.UNITS_ONLY))) {
      message =
          String.format(
                  Locale.ROOT,
                  "%s, so the standard errors are too small; multiply them by about %.2f.",
                  start,
                  Math.sqrt(rows / (double) (rows - units)))
              + absorbInstead();
    } else if (isShort && model.type().has(Capability.NONLINEAR_ML)) {
      message =
          start
              + ", which biases the coefficients and their errors (incidental parameters); use a"
              + " longer 'window', or ols.";
    } else if (isShort
        && model.weighting().weights() != null
        && !model.type().has(Capability.NEEDS_WEIGHTS)) {
      message = start + ", so the tests of the residuals are only approximate." + absorbInstead();
    } else {
      return Optional.empty();
    }
    return Optional.of(new Warning(Warning.Code.UNIT_DUMMIES, units, rows, message));
  }

  private String absorbInstead() {
    return model.type().keys().contains("fixed_effects")
        ? " Absorbed effects do not have this fault: write 'fixed_effects' in place of 'dummies'."
        : " Absorbed effects do not have this fault: write 'fixed_effects' in place of 'dummies', with one of %s."
            .formatted(
                String.join(", ", Estimators.names(type -> type.keys().contains("fixed_effects"))));
  }

  private static Stream<String> namedUnits(Rows rows) {
    return IntStream.concat(
            IntStream.range(0, rows.size()).map(rows::source),
            IntStream.range(0, rows.size()).map(rows::target))
        .distinct()
        .mapToObj(rows.units()::get);
  }

  /**
   * Another unit of measure shifts a logarithm by a constant. An intercept absorbs that only if
   * every row of the weights that spread it has the same sum.
   */
  private Optional<Warning> unitsOfMeasure() {
    if (sample.dummies().contains(Sample.Dummy.UNIT)
        || model.fixedEffects().contains(Grouping.UNIT)) {
      return Optional.empty();
    }
    boolean constant =
        model.terms().contains(Term.INTERCEPT)
            || !sample.dummies().isEmpty()
            || !model.fixedEffects().isEmpty();
    boolean spreads =
        model.type().has(Capability.NEEDS_WEIGHTS) && model.weighting().weights() != null;
    List<String> logged = new ArrayList<>();
    if ((spreads || !constant) && model.logExposure() != null) {
      logged.add("the exposure");
    }
    if ((spreads || !constant) && isLog(model.response().expression())) {
      logged.add(model.response().text());
    }
    model
        .regressors()
        .forEach(
            (regressor, quantity) -> {
              if ((!constant || regressor.role() == Regressor.Role.NEIGHBOURS)
                  && isLog(quantity.expression())) {
                logged.add(quantity.text());
              }
            });
    if (logged.isEmpty()
        || (constant && sample.slices().stream().allMatch(slice -> hasEvenRows(slice.weights())))) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.of(
            Warning.Code.UNITS_OF_MEASURE,
            "The estimates depend on the unit in which %s is measured, such as ones or thousands, since %s."
                .formatted(
                    logged.stream().distinct().sorted().collect(joining(" or ")),
                    constant
                        ? "the rows of the weights do not all have the same sum; write 'islands:"
                            + " drop' and 'normalize: row'"
                        : "no intercept absorbs a change of it; keep the intercept")));
  }

  private static boolean isLog(Expression expression) {
    if (expression instanceof Expression.Variable variable) {
      return isLog(variable.body().expression());
    }
    return expression instanceof Expression.Apply apply && apply.operation() == Operation.Unary.LOG;
  }

  private static boolean hasEvenRows(@Nullable Weights weights) {
    if (weights == null || weights.size() == 0) {
      return true;
    }
    double[] ones = new double[weights.size()];
    Arrays.fill(ones, 1);
    DoubleSummaryStatistics sums = DoubleStream.of(weights.times(ones)).summaryStatistics();
    return sums.getMax() - sums.getMin() <= 1e-9 * sums.getMax();
  }

  private Optional<Warning> distanceAsWeight() {
    return model.weighting().all().stream()
        .filter(
            weights ->
                weights.expression() instanceof Expression.SeriesValue value
                    && isDistance(study.series(value.series())))
        .findFirst()
        .map(
            weights ->
                Warning.of(
                    Warning.Code.DISTANCE_AS_WEIGHT,
                    "The weights %1$s are distances, so the farthest unit counts the most; write 'weights: 1 / %1$s'."
                        .formatted(weights.text())));
  }

  /** By how it is made, or by its name. */
  private static boolean isDistance(Series series) {
    return (series.columns().links() instanceof LinkSource.Located located
            && located.rule() instanceof LinkSource.Distance)
        || series.name().toLowerCase(Locale.ROOT).matches("dist|distances?|distw|km|miles");
  }
}
