package io.spillover.app.montecarlo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.spillover.app.Workspace;
import io.spillover.study.UserError;
import io.spillover.study.estimator.Capability;
import io.spillover.study.estimator.Estimators;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Covers every entry of the registry, so a new estimator needs no test of its own here. */
class EstimatorRegistryTest {
  static List<String> estimators() {
    return Estimators.names(type -> true);
  }

  @Test
  void shouldGiveEachEstimatorItsOwnName() {
    assertThat(estimators()).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void shouldRecoverEveryTrueValueFromItsSimulatedStudy(String name, @TempDir Path directory) {
    Workspace work = simulate(name, directory).fitted();

    assertThat(work.lines("fits.csv", "model,"))
        .singleElement()
        .asString()
        .contains(",ok,")
        .endsWith("," + name);
    boolean lagIsTerm = Estimators.named(name).has(Capability.INSTRUMENTS_LAGS);
    TrueModel.of(name, null, Map.of())
        .truth()
        .forEach(
            (parameter, truth) -> {
              String term = lagIsTerm && parameter.equals("spatial_lag") ? "W(y)" : parameter;
              List<String> rows = work.lines("coefficients.csv", "model,all," + term + ",");
              if (rows.isEmpty() && term.equals("sigma2")) {
                // Least squares and moment estimators give no standard error for σ².
                return;
              }
              assertThat(rows).as(term).hasSize(1);
              String[] cells = rows.get(0).split(",", -1);
              assertThat(Double.parseDouble(cells[0]))
                  .as(term)
                  .isCloseTo(truth, within(3.5 * Double.parseDouble(cells[1])));
            });
  }

  /** No key takes the value used here, so a key that is accepted with it is never read. */
  @ParameterizedTest
  @MethodSource("estimators")
  void shouldReadEveryKeyThatItLists(String name, @TempDir Path directory) {
    Workspace work = simulate(name, directory);
    String study = work.read("study.yaml").replace(", error_weights: link", "");

    assertThat(work.study().models().get("model").type()).isSameAs(Estimators.named(name));
    for (String key : Estimators.named(name).keys()) {
      work.study(study.replace("weights: link", "weights: link, " + key + ": [[]]"));
      assertThatThrownBy(work::study, key)
          .isInstanceOf(UserError.class)
          .hasMessageContaining("models.model." + key + ": ")
          .hasMessageNotContainingAny("unknown key", "does not take");
    }
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void shouldGiveDerivativesOnlyIfItSaysSo(String name, @TempDir Path directory) {
    Workspace work = simulate(name, directory);
    work.study(
        work.read("study.yaml") + "scenarios: {slope: {model: model, derivative: x1, units: 7}}");

    if (Estimators.named(name).derivatives() == null) {
      assertThatThrownBy(work::study).hasMessageContaining("use 'change' with a small 'by'");
    } else {
      assertThat(work.fitted().number("scenarios.csv", "slope,all,7,")).isPositive();
    }
  }

  private static Workspace simulate(String name, Path directory) {
    Workspace.Outcome outcome =
        Workspace.spillover("simulate", name, "--out", directory.toString());
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return new Workspace(directory);
  }
}
