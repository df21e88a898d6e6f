package io.spillover.spatial.internal.inference;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static io.spillover.spatial.fixtures.Samples.column;
import static io.spillover.spatial.fixtures.Samples.normals;
import static io.spillover.spatial.fixtures.Samples.parts;
import static io.spillover.spatial.fixtures.Samples.pooled;
import static io.spillover.spatial.fixtures.Samples.response;
import static io.spillover.spatial.fixtures.Samples.sample;
import static io.spillover.spatial.fixtures.Samples.slice;
import static io.spillover.spatial.fixtures.Samples.units;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Fit.Status;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Scale;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.RegressionModel;
import io.spillover.spatial.fixtures.WeightsBuilder;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Against derivatives of the predictions, by central differences in the data and then in β. */
class MarginalEffectsTest {
  private static final int UNITS = 8;
  private final Random random = new Random(8);

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldMatchNumericalDerivativesOnUnits(RegressionModel model) {
    int n = 40;
    WeightsBuilder graph = new WeightsBuilder(n);
    for (int i = 3; i < n; i++) {
      graph.link(i, i - 1, random.nextDouble()).link(i, i - 3, random.nextDouble());
    }
    Weights weights = graph.build();
    Slice[] slices = new Slice[3];
    for (int period = 0; period < slices.length; period++) {
      double[] a = normals(n, random);
      double[] b = normals(n, random);
      Map<String, double[]> columns = Map.of("a", a, "b", b, "a@NEIGHBOURS", a);
      slices[period] =
          slice("p" + period, units(n), response(model, a, random), columns)
              .weights(weights)
              .build();
    }
    Sample sample = pooled("1 b a a:a a:b a@NEIGHBOURS b:a@NEIGHBOURS", slices);
    assertThat(verified(model, sample))
        .containsExactly("b DIRECT", "b INDIRECT", "b TOTAL", "a DIRECT", "a INDIRECT", "a TOTAL");
  }

  @ParameterizedTest
  @EnumSource(RegressionModel.class)
  void shouldMatchNumericalDerivativesOnDyads(RegressionModel model) {
    int[] cells = IntStream.range(0, UNITS * UNITS).filter(c -> c % (UNITS + 1) != 0).toArray();
    Rows rows =
        Rows.ofDyads(
            units(UNITS).units(),
            IntStream.of(cells).map(c -> c / UNITS).toArray(),
            IntStream.of(cells).map(c -> c % UNITS).toArray());
    double[] x = normals(UNITS, random);
    double[] d = normals(cells.length, random);
    Map<String, double[]> columns =
        Map.of(
            "d", d,
            "x@ORIGIN", column(cells.length, i -> x[rows.source(i)]),
            "x@DESTINATION", column(cells.length, i -> x[rows.target(i)]));
    Slice slice = slice("all", rows, response(model, d, random), columns).build();
    Sample sample = pooled("1 x@ORIGIN x@DESTINATION x@ORIGIN:x@DESTINATION d", slice);
    assertThat(verified(model, sample))
        .containsExactly(
            "x ORIGIN",
            "x DESTINATION",
            "x NETWORK",
            "x TOTAL",
            "d DIRECT",
            "d INDIRECT",
            "d TOTAL");
  }

  /** Checks every impact, and lists those on the response. */
  private static List<String> verified(RegressionModel model, Sample sample) {
    Fit fit = model.fit(sample);
    assertThat(fit.status()).as(fit.message()).isEqualTo(Status.OK);
    double[] beta = Arrays.copyOf(parts(fit, Estimate::value), sample.terms().size());
    List<String> listed = new ArrayList<>();
    for (Impact impact : fit.impacts()) {
      RegressionModel scale = impact.scale() == Scale.LATENT ? RegressionModel.OLS : model;
      ToDoubleFunction<double[]> effect = b -> numerical(scale, sample, b, impact);
      double[] gradient =
          column(
              beta.length,
              t -> {
                double[] up = column(beta.length, s -> beta[s] + (s == t ? 1e-4 : 0));
                double[] down = column(beta.length, s -> beta[s] - (s == t ? 1e-4 : 0));
                return (effect.applyAsDouble(up) - effect.applyAsDouble(down)) / 2e-4;
              });
      double variance = 0;
      for (int j = 0, cell = 0; j < beta.length; j++) {
        for (int k = 0; k <= j; k++) {
          variance += (j == k ? 1 : 2) * gradient[j] * gradient[k] * fit.covariance()[cell++];
        }
      }
      assertClose(impact.estimate().value(), effect.applyAsDouble(beta), 1e-6);
      assertClose(impact.estimate().stdError(), Math.sqrt(variance), 1e-5);
      assertThat(Double.isNaN(impact.estimate().pValue())).isEqualTo(variance == 0);
      if (impact.scale() == Scale.RESPONSE) {
        listed.add(impact.variable() + " " + impact.effect());
      }
    }
    assertThat(fit.impacts()).hasSize(listed.size() * (model == RegressionModel.PROBIT ? 2 : 1));
    return listed;
  }

  /**
   * Moves the variable of one unit or dyad at a time, and adds up the rows that the effect names.
   */
  private static double numerical(
      RegressionModel model, Sample sample, double[] beta, Impact impact) {
    Slice slice = sample.slices().get(sample.slices().size() - 1);
    Rows rows = slice.rows();
    boolean attribute = impact.variable().equals("x");
    double sum = 0;
    for (int moved = 0; moved < (attribute ? UNITS : rows.size()); moved++) {
      double[] up = index(sample.terms(), slice, beta, impact.variable(), moved, 1e-4);
      double[] down = index(sample.terms(), slice, beta, impact.variable(), moved, -1e-4);
      for (int i = 0; i < rows.size(); i++) {
        boolean counted =
            switch (impact.effect()) {
              case DIRECT -> i == moved;
              case INDIRECT -> i != moved;
              case ORIGIN -> rows.source(i) == moved;
              case DESTINATION -> rows.target(i) == moved;
              case NETWORK -> rows.source(i) != moved && rows.target(i) != moved;
              case INTRA -> rows.source(i) == moved && rows.target(i) == moved;
              case TOTAL -> true;
            };
        if (counted && up[i] != down[i]) {
          sum += (model.mean(up[i]) - model.mean(down[i])) / 2e-4;
        }
      }
    }
    return sum / rows.size();
  }

  private static double[] index(
      List<Term> terms, Slice slice, double[] beta, String variable, int moved, double by) {
    Rows rows = slice.rows();
    double[] index = new double[rows.size()];
    for (int t = 0; t < beta.length; t++) {
      double[] term = Vectors.filled(rows.size(), 1);
      for (Regressor factor : terms.get(t).factors()) {
        double[] values = slice.values(factor).clone();
        for (int i = 0; i < values.length; i++) {
          int owner =
              switch (factor.role()) {
                case OWN, NEIGHBOURS -> i;
                case ORIGIN -> rows.source(i);
                case DESTINATION -> rows.target(i);
              };
          values[i] += owner == moved && factor.variable().equals(variable) ? by : 0;
        }
        boolean lagged = factor.role() == Regressor.Role.NEIGHBOURS;
        term = Vectors.product(term, lagged ? slice.weights().times(values) : values);
      }
      Vectors.addScaled(index, beta[t], term);
    }
    return index;
  }
}
