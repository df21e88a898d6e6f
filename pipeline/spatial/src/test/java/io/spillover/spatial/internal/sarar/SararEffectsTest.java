package io.spillover.spatial.internal.sarar;

import static io.spillover.spatial.fixtures.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.hipparchus.linear.MatrixUtils.inverse;
import static org.junit.jupiter.api.Named.named;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.SararGs2sls;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.DenseFormulas;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.fixtures.SararData;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Predictors and impacts against their definitions in dense matrices. */
class SararEffectsTest {
  static Stream<Named<SararData>> worlds() {
    Weights islands = Normalization.ROW.apply(ExampleWeights.lattice(12, 4));
    Weights dense = Normalization.SPECTRAL.apply(ExampleWeights.inverseDistance(45, 2));
    return Stream.of(
        named("asymmetric", SararData.small(4)),
        named("sparse with islands", SararData.simulate(islands, 0.5, islands, 0.3, 1)),
        named("dense", SararData.simulate(dense, 0.3, dense, 0.2, 1)));
  }

  @ParameterizedTest
  @MethodSource("worlds")
  void shouldPredictByConditionalMeans(SararData data) {
    Fit fit = new SararMl().fit(data.sample("1 x z"));
    double[] theta = fit.values();
    int n = data.size();
    RealMatrix w = ExampleWeights.dense(data.w());
    RealMatrix s = inverse(ExampleWeights.filter(data.w(), theta[3]));
    RealMatrix r = inverse(ExampleWeights.filter(data.m(), theta[4]));
    RealMatrix ofU = r.multiplyTransposed(r);
    RealMatrix ofY = s.multiply(ofU).multiplyTransposed(s);
    RealMatrix covariance = ofU.multiplyTransposed(w.multiply(s));
    RealMatrix variance = w.multiply(ofY).multiplyTransposed(w);
    RealMatrix precision = inverse(ofY);
    double[] xb =
        Samples.column(n, i -> theta[0] + theta[1] * data.x()[i] + theta[2] * data.z()[i]);
    double[] naive = Vectors.plus(xb, theta[3], w.operate(data.y()));
    double[] surprise = Vectors.plus(data.y(), -1, s.operate(xb));
    double[] lagged = w.operate(surprise);
    double[] pull = precision.operate(surprise);
    double[] limited =
        Samples.column(
            n,
            i ->
                naive[i]
                    + (lagged[i] == 0
                        ? 0
                        : covariance.getEntry(i, i) / variance.getEntry(i, i) * lagged[i]));
    assertThat(SararData.prediction(fit, "xb")).containsExactly(xb, within(1e-12));
    assertThat(SararData.prediction(fit, "naive")).containsExactly(naive, within(1e-12));
    assertThat(SararData.prediction(fit, "reduced")).containsExactly(s.operate(xb), within(1e-11));
    assertThat(SararData.prediction(fit, "limited")).containsExactly(limited, within(1e-10));
    assertThat(SararData.prediction(fit, "full"))
        .containsExactly(
            Samples.column(n, i -> data.y()[i] - pull[i] / precision.getEntry(i, i)),
            within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("worlds")
  void shouldPassImpactsThroughProductsAndLags(SararData data) {
    Fit fit = new SararMl().fit(data.sample("1 x z x@NEIGHBOURS x:x z:x@NEIGHBOURS"));
    for (int effect = 0; effect < 3; effect++) {
      int which = effect;
      ToDoubleFunction<double[]> impact = theta -> impactsOfX(data, theta)[which];
      double[] gradient = DenseFormulas.gradient(impact, fit.values(), 1e-5);
      Estimate estimate = fit.impacts().get(effect).estimate();
      assertClose(estimate.value(), impact.applyAsDouble(fit.values()), 1e-9);
      assertClose(
          estimate.stdError(),
          Math.sqrt(Vectors.dot(gradient, DenseFormulas.covariance(fit).operate(gradient))),
          1e-7);
    }
  }

  private static double[] impactsOfX(SararData data, double[] theta) {
    int n = data.size();
    RealMatrix own =
        MatrixUtils.createRealDiagonalMatrix(
            Samples.column(n, i -> theta[1] + 2 * theta[4] * data.x()[i]));
    RealMatrix lagged =
        MatrixUtils.createRealDiagonalMatrix(
            Samples.column(n, i -> theta[3] + theta[5] * data.z()[i]));
    RealMatrix all =
        inverse(ExampleWeights.filter(data.w(), theta[6]))
            .multiply(ExampleWeights.dense(data.w()).preMultiply(lagged).add(own));
    double total = Arrays.stream(all.operate(Vectors.filled(n, 1))).sum() / n;
    return new double[] {all.getTrace() / n, total - all.getTrace() / n, total};
  }

  @Test
  void shouldHaveNoFeedbackWithoutALag() {
    SararData data = SararData.small(4);
    Fit fit =
        new SararMl().fit(Samples.pooled("1 x", data.slice("all").errorWeights(data.m()).build()));
    assertClose(
        fit.impacts().get(0).estimate().stdError(),
        fit.coefficients().get(1).estimate().stdError(),
        1e-13);
    assertThat(fit.impacts().get(1).estimate().value()).isZero();
    assertThat(SararData.prediction(fit, "limited")).isEqualTo(SararData.prediction(fit, "xb"));
  }

  @Test
  void shouldSkipTheLimitedPredictorOnRequest() {
    Fit fit = new SararGs2sls().fit(SararData.small(4).sample("1 x z").withLimitedPredictor(false));
    assertThat(fit.predictions().stream().map(Fit.Prediction::predictor))
        .containsExactly("reduced", "full", "naive", "xb");
  }
}
