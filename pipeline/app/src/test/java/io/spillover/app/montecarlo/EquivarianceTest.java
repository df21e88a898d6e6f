package io.spillover.app.montecarlo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.spillover.app.Workspace;
import io.spillover.study.estimator.EstimatorType;
import io.spillover.study.estimator.Estimators;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A change of units rescales the estimates of every entry of the registry, and does no more. */
class EquivarianceTest {
  /** Factors of the response, of x1, of x2 and of the exposure. */
  private record Units(double y, double x1, double x2, double exposure) {}

  private static final List<Units> UNITS =
      List.of(
          new Units(1, 1, 1, 1), new Units(1e9, 1e-6, 1e9, 1e-6), new Units(1e-6, 1e9, 1e-6, 1e9));

  /** An estimator, with more keys and another formula than its simulated study has. */
  private record Case(String name, String keys, String formula) {
    EstimatorType type() {
      return Estimators.named(name);
    }

    TrueModel model() {
      return TrueModel.of(name, formula.isEmpty() ? null : formula, Map.of());
    }

    boolean sampled() {
      return type().keys().contains("draws");
    }

    /** A probit's response has no unit, and the negative binomial's variance fixes the count's. */
    double responseFactor(Units units) {
      return switch (model().family()) {
        case LINEAR, POISSON -> units.y;
        default -> 1;
      };
    }

    /** Whether the linear index has the units of the response, and not those of its log. */
    boolean inLevels() {
      return model().truth().containsKey("sigma2")
          && (!model().truth().containsKey("threshold") || keys.contains("censor_at"));
    }
  }

  static Stream<Case> cases() {
    return Stream.concat(
        Estimators.names(type -> true).stream().map(name -> new Case(name, "", "")),
        Stream.of(
            new Case("od-tobit", ", censor_at: 0", "y ~ x1 + x2"),
            new Case("od-probit", "", "y ~ x1 + x2"),
            new Case("sarar-gs2sls", ", heteroskedastic: true", ""),
            new Case("count-gmm", ", steps: 1", "")));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void shouldOnlyRescaleItsEstimates(Case one, @TempDir Path directory) {
    List<String> simulate =
        new ArrayList<>(List.of("simulate", one.name, "--out", directory.toString()));
    simulate.addAll(
        List.of(
            "--formula",
            one.model().formula(),
            "--weights",
            one.model().dyadic() ? "queen:4x4" : "queen:12x12"));
    Workspace.Outcome outcome = Workspace.spillover(simulate.toArray(String[]::new));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    Workspace work = new Workspace(directory);
    String[] parts = work.read("study.yaml").split("  model: ", -1);
    StringBuilder study = new StringBuilder(parts[0]);
    for (int k = 0; k < UNITS.size(); k++) {
      study.append("  m" + k + ": " + rescaled(parts[1].strip(), one, UNITS.get(k)) + "\n");
    }
    work.study(study.toString()).fit();

    for (int k = 0; k < UNITS.size(); k++) {
      assertThat(work.lines("fits.csv", "m" + k + ",")).singleElement().asString().contains(",ok,");
      assertRescaled(work, one, k, "coefficients.csv", 1);
      assertRescaled(work, one, k, "impacts.csv", 3);
    }
  }

  private static String rescaled(String model, Case one, Units units) {
    List<String> keys = one.type().keys();
    return model
            .replaceAll("\\by\\b", "I(y*" + one.responseFactor(units) + ")")
            .replace("x1", "I(x1*" + units.x1 + ")")
            .replace("x2", "I(x2*" + units.x2 + ")")
            .replace("}", one.keys)
        + (keys.contains("exposure")
            ? ", errors: robust, exposure: exp(x1/9)*" + units.exposure
            : "")
        + "}";
  }

  /** Compares the estimate and the standard error, which follow some columns of labels. */
  private static void assertRescaled(Workspace work, Case one, int k, String file, int labels) {
    List<String> expected = work.lines(file, "m0,all,");
    List<String> actual = work.lines(file, "m" + k + ",all,");
    assertThat(actual).isNotEmpty().hasSameSizeAs(expected);
    for (int row = 0; row < expected.size(); row++) {
      String[] before = expected.get(row).split(",", -1);
      String[] after = actual.get(row).split(",", -1);
      double factor = factor(one, UNITS.get(k), before[0]);
      if (labels > 1 && !one.inLevels() && one.type().keys().contains("exposure")) {
        factor *= one.responseFactor(UNITS.get(k));
      }
      // In logs, a change of units shifts the intercept.
      if (one.inLevels() || !before[0].equals("(Intercept)")) {
        double stdError = Double.parseDouble(before[labels + 1]);
        // Chains that differ by rounding soon part, and then agree only within Monte Carlo error.
        double tolerance = (one.sampled() ? 0.25 : 1e-4) * stdError;
        for (int column : new int[] {labels, labels + 1}) {
          assertThat(Double.parseDouble(after[column]) / factor)
              .as(actual.get(row))
              .isCloseTo(Double.parseDouble(before[column]), within(tolerance));
        }
      }
    }
  }

  private static double factor(Case one, Units units, String term) {
    double index = one.inLevels() ? units.y : 1;
    if (term.contains("x1") || term.contains("x2")) {
      return index / (term.contains("x1") ? units.x1 : units.x2);
    }
    return switch (term) {
      case "(Intercept)" -> index;
      case "sigma2" -> index * index;
      case "threshold" -> units.y;
      default -> 1;
    };
  }
}
