package io.spillover.spatial.internal.inference;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.parts;
import static io.spillover.spatial.fixtures.Samples.pooled;
import static io.spillover.spatial.fixtures.Samples.regressor;
import static io.spillover.spatial.fixtures.Samples.sample;
import static io.spillover.spatial.fixtures.Samples.slice;
import static io.spillover.spatial.fixtures.Samples.statistic;
import static io.spillover.spatial.fixtures.Samples.units;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Probit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Sample.Errors;
import io.spillover.spatial.SararGs2sls;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialTwoStage;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.RegressionModel;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.fixtures.SpatialCountData;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.Vectors;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SandwichTest {
  /** The data of sandwich.R. Each period lists the units in its own order. */
  private static Sample reference(RegressionModel model, boolean dyadic) throws IOException {
    List<String[]> lines = Samples.readCsv("sandwich-data.csv");
    List<String> header = List.of(lines.get(0));
    Slice[] slices = new Slice[2];
    for (int period = 1; period <= 2; period++) {
      String name = Integer.toString(period);
      List<String[]> rows = lines.stream().filter(line -> line[2].equals(name)).toList();
      IntFunction<double[]> field =
          k -> rows.stream().mapToDouble(row -> Double.parseDouble(row[k])).toArray();
      int turn = 5 * period;
      List<String> ids =
          IntStream.range(0, 12).mapToObj(k -> Integer.toString((k + turn) % 12 + 1)).toList();
      IntFunction<int[]> end = k -> rows.stream().mapToInt(row -> ids.indexOf(row[k])).toArray();
      Rows labels =
          dyadic
              ? Rows.ofDyads(ids, end.apply(0), end.apply(1))
              : Rows.ofUnits(ids).select(end.apply(0));
      double[] y = field.apply(header.indexOf(model.name().toLowerCase(Locale.ROOT)));
      Slice.Builder slice = slice(name, labels, y, Map.of("a", field.apply(3)));
      boolean counts = model == RegressionModel.POISSON || model == RegressionModel.NEGBIN;
      slices[period - 1] = (counts ? slice.logExposure(field.apply(4)) : slice).build();
    }
    return pooled("1 a", slices);
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldGiveTheCovariancesOfR(RegressionModel model) throws IOException {
    List<String[]> lines =
        Samples.readCsv("sandwich-fits.csv").stream()
            .filter(line -> line[0].equalsIgnoreCase(model.name()))
            .toList();
    assertThat(lines).hasSize(6);
    Sample sample = reference(model, true);
    for (String[] line : lines) {
      Fit fit = model.fit(sample.withErrors(Errors.valueOf(line[1])));
      double[] actual = {
        fit.values()[0],
        fit.values()[1],
        fit.covariance(0, 0),
        fit.covariance(0, 1),
        fit.covariance(1, 1),
        statistic(fit, "log_likelihood")
      };
      assertClose(actual, column(6, k -> Double.parseDouble(line[k + 2])), 1e-6);
    }
    assertThat(model.fit(reference(model, false).withErrors(Errors.BY_UNIT)).covariance())
        .isEqualTo(model.fit(sample.withErrors(Errors.BY_SOURCE)).covariance());
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldCarryTheChosenCovarianceIntoIntervalsTestsAndImpacts(RegressionModel model)
      throws IOException {
    Sample sample = reference(model, true);
    Fit fit = model.fit(sample.withErrors(Errors.BY_MEMBER));
    Estimate slope = fit.coefficients().get(1).estimate();
    assertClose(
        slope.upper() - slope.value(),
        new TDistribution(11).inverseCumulativeProbability(0.95) * slope.stdError(),
        1e-7);
    assertClose(statistic(fit, "wald_chi2"), Math.pow(slope.value() / slope.stdError(), 2), 1e-9);
    assertThat(fit.statistics())
        .extracting(Fit.Statistic::name)
        .doesNotContain("f", "lr_chi2", "lr_dispersion_chi2");
    assertThat(fit.message()).contains("only 12 clusters");
    Slice last = sample.slices().get(1);
    double[] a = last.values(regressor("a"));
    ToDoubleFunction<double[]> impact =
        beta ->
            Arrays.stream(
                    column(
                        a.length,
                        i -> {
                          double index = beta[0] + beta[1] * a[i] + last.offset()[i];
                          return beta[1]
                              * (model.mean(index + 1e-4) - model.mean(index - 1e-4))
                              / 2e-4;
                        }))
                .average()
                .orElseThrow();
    double[] gradient = DenseFormulas.gradient(impact, fit.values(), 1e-4);
    assertClose(
        fit.impacts().get(0).estimate().stdError(),
        Math.sqrt(Vectors.dot(gradient, DenseFormulas.covariance(fit).operate(gradient))),
        1e-5);
  }

  @Test
  void shouldGiveTheDispersionItsOwnSandwich() throws IOException {
    Sample sample = reference(RegressionModel.NEGBIN, true);
    Fit fit = RegressionModel.NEGBIN.fit(sample.withErrors(Errors.ROBUST));
    Design design = new Design(sample, 1, Design.Option.values());
    double[] y = design.response();
    double[] index =
        Vectors.plus(design.offset(), 1, Vectors.combine(design.columns(), fit.values(), y.length));
    double squares = 0;
    double information = 0;
    for (int i = 0; i < y.length; i++) {
      double count = y[i];
      double mean = Math.exp(index[i]);
      ToDoubleFunction<double[]> density =
          alpha ->
              IntStream.range(0, (int) count).mapToDouble(k -> Math.log1p(k * alpha[0])).sum()
                  - (count + 1 / alpha[0]) * Math.log1p(alpha[0] * mean);
      double[] at = {fit.values()[2]};
      squares += Math.pow(DenseFormulas.gradient(density, at, 1e-5)[0], 2);
      information -= DenseFormulas.hessian(density, at).getEntry(0, 0);
    }
    assertClose(
        parts(fit, Estimate::stdError)[2],
        Math.sqrt(squares * y.length / (y.length - 1)) / information,
        1e-5);
  }

  private static Sample dyads(int[] source, int[] target, double... y) {
    return pooled(
        "1", slice("1990", Rows.ofDyads(units(4).units(), source, target), y, Map.of()).build());
  }

  /** Around a square the residuals alternate, so each member's sum is 0. */
  @Test
  void shouldReplaceANegativeVarianceByThatWithinDyads() {
    Sample square = dyads(new int[] {0, 1, 2, 3}, new int[] {1, 2, 3, 0}, 1, 3, 1, 3);
    Fit fit = new Ols().fit(square.withErrors(Errors.BY_MEMBER));
    assertThat(fit.message()).contains("not positive semi-definite");
    assertClose(fit.covariance(0, 0), 4.0 / 16 * 4 / 3, 1e-12);
  }

  @Test
  void shouldRefuseClustersThatGiveNoStandardErrors() {
    Sample star = dyads(new int[] {0, 0, 0, 0}, new int[] {1, 2, 1, 2}, 1, 3, 3, 1);
    assertThat(new Ols().fit(star.withErrors(Errors.BY_SOURCE)).message())
        .contains("Too few clusters", "1 cluster");
    assertThat(new Ols().fit(star.withErrors(Errors.BY_MEMBER)).message()).contains("at least 4");
    assertThat(new Ols().fit(star.withErrors(Errors.BY_TARGET)).message())
        .contains("has no robust standard error");
    assertThat(new Ols().fit(star.withErrors(Errors.BY_UNIT)).message())
        .contains("The rows are dyads");
    assertThat(
            new Poisson().fit(SpatialCountData.window("1 x").withErrors(Errors.BY_DYAD)).message())
        .contains("The rows are units");
  }

  @Test
  void shouldRefuseOptionsThatAnEstimatorCannotHonour() {
    Sample exposed = SpatialCountData.window("1 x");
    assertThat(new SararGs2sls().fit(exposed.withErrors(Errors.ROBUST)).message())
        .contains("no robust or clustered standard errors");
    for (Estimator estimator :
        List.of(new SararMl(), new SpatialTwoStage(), new Ols(), new Probit())) {
      assertThat(estimator.fit(exposed).message()).contains("Only count models take an exposure");
    }
  }
}
