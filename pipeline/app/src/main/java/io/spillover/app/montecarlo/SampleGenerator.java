package io.spillover.app.montecarlo;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Rows;
import io.spillover.spatial.Simulation;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws samples from a true model on a geography: new regressors each time, then the response. */
public final class SampleGenerator {
  static final int FIRST_YEAR = 1001;
  private static final Pattern UNIFORM = Pattern.compile("uniform:([^,]+),(.+)");

  final TrueModel trueModel;
  final Geography geography;
  final int periods;
  public final Rows rows;
  private final Weights weights;
  private final ToDoubleFunction<RandomGenerator> distribution;

  /** One period's variables by name, each by unit or by dyad, and its response. */
  public record Draw(String period, Map<String, double[]> variables, double[] response) {}

  public SampleGenerator(
      TrueModel trueModel,
      Geography geography,
      ToDoubleFunction<RandomGenerator> distribution,
      int periods) {
    this.trueModel = trueModel;
    this.geography = geography;
    this.distribution = distribution;
    this.periods = periods;
    List<String> units = geography.units();
    int n = units.size();
    if (trueModel.dyadic() && n > 1000) {
      throw new UserError("--weights has " + n + " units, too many for dyads; give at most 1000");
    }
    int[] cells =
        trueModel.dyadic()
            ? IntStream.range(0, n * n).filter(cell -> cell / n != cell % n).toArray()
            : new int[0];
    rows =
        trueModel.dyadic()
            ? Rows.ofDyads(
                units,
                IntStream.of(cells).map(cell -> cell / n).toArray(),
                IntStream.of(cells).map(cell -> cell % n).toArray())
            : Rows.ofUnits(units);
    weights = geography.weights();
  }

  /** Reads {@code normal} or {@code uniform:LOW,HIGH}. */
  public static ToDoubleFunction<RandomGenerator> distribution(String text) {
    Matcher uniform = UNIFORM.matcher(text);
    if (uniform.matches()) {
      double low = Words.number(uniform.group(1));
      double high = Words.number(uniform.group(2));
      if (low < high && Double.isFinite(high - low)) {
        return random -> random.nextDouble(low, high);
      }
    } else if (text.equals("normal")) {
      return RandomGenerator::nextGaussian;
    }
    throw new UserError(
        "--x "
            + Words.quote(text)
            + " is not a distribution; write normal, or such as uniform:0.5,3.5");
  }

  List<Draw> draw(RandomGenerator random) {
    return IntStream.range(0, periods)
        .mapToObj(period -> draw(Integer.toString(FIRST_YEAR + period), random))
        .toList();
  }

  private Draw draw(String period, RandomGenerator random) {
    Map<String, double[]> variables = new LinkedHashMap<>();
    trueModel
        .variables()
        .forEach(
            (name, dyadic) ->
                variables.put(
                    name,
                    DoubleStream.generate(() -> distribution.applyAsDouble(random))
                        .limit(dyadic ? rows.size() : rows.units().size())
                        .toArray()));
    return draw(period, variables, random);
  }

  /** A response for regressors that are given. */
  public Draw draw(String period, Map<String, double[]> variables, RandomGenerator random) {
    Map<String, Double> truth = new HashMap<>(trueModel.truth());
    if (trueModel.estimator().simulation().censored()) {
      truth.remove("threshold");
    }
    try {
      Simulation model =
          Simulation.of(
              trueModel.family(),
              trueModel.terms(),
              slice(new Draw(period, variables, new double[rows.size()]), trueModel.terms(), true),
              truth);
      return new Draw(
          period, variables, DoubleStream.of(model.draw(random)).map(trueModel::observe).toArray());
    } catch (IllegalArgumentException e) {
      throw new UserError(
          "cannot simulate " + trueModel.estimator().name() + ": " + e.getMessage(), e);
    }
  }

  /** A draw as an estimator takes it. Terms may also hold y and log1p(y). */
  Slice slice(Draw draw, List<Term> terms, boolean errorWeights) {
    Slice.Builder slice = Slice.builder(draw.period(), rows, draw.response()).weights(weights);
    if (errorWeights) {
      slice.errorWeights(weights);
    }
    TrueModel.regressors(terms)
        .forEach(
            regressor -> {
              double[] values =
                  switch (regressor.variable()) {
                    case "y" -> draw.response();
                    case "log1p(y)" ->
                        DoubleStream.of(draw.response()).map(StrictMath::log1p).toArray();
                    default -> requireNonNull(draw.variables().get(regressor.variable()));
                  };
              slice.values(
                  regressor,
                  switch (regressor.role()) {
                    case ORIGIN ->
                        IntStream.range(0, rows.size())
                            .mapToDouble(row -> values[rows.source(row)])
                            .toArray();
                    case DESTINATION ->
                        IntStream.range(0, rows.size())
                            .mapToDouble(row -> values[rows.target(row)])
                            .toArray();
                    case OWN, NEIGHBOURS -> values;
                  });
            });
    return slice.build();
  }
}
