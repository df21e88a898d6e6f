package io.spillover.app.montecarlo;

import static java.util.Objects.requireNonNull;

import io.spillover.study.UserError;
import io.spillover.study.estimator.Capability;
import io.spillover.study.estimator.EstimatorType;
import io.spillover.study.estimator.Estimators;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.ModelSpec;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** An estimator with the formula and the keys under which it is fitted to simulated data. */
public record CandidateModel(String label, String estimator, String formula, String keys) {
  /** The estimator as one would specify it for data from a true model. */
  public static CandidateModel of(String estimator, TrueModel trueModel) {
    EstimatorType type = Estimators.named(estimator);
    boolean errorWeights =
        type.keys().contains("error_weights")
            && trueModel.truth().getOrDefault("spatial_error", 0.0) != 0;
    return new CandidateModel(
        estimator,
        estimator,
        trueModel.formula() + (type.has(Capability.INSTRUMENTS_LAGS) ? " + W(y)" : ""),
        errorWeights ? ", error_weights: link" : "");
  }

  /** A study of the files that {@link SimulatedFiles} writes. */
  String study(TrueModel trueModel, int periods) {
    StringBuilder text = new StringBuilder("study: simulated\n");
    if (periods > 1) {
      text.append("period: year\nfrom: " + (SampleGenerator.FIRST_YEAR + periods - 1) + "\n");
    }
    text.append("series:\n  link: {shape: directed, kind: value, file: links.csv}\n");
    Map<String, Boolean> series = new LinkedHashMap<>(Map.of("y", trueModel.dyadic()));
    series.putAll(trueModel.variables());
    series.forEach(
        (name, dyadic) ->
            text.append(
                "  %s: {shape: %s, kind: value, file: %s.csv%s}\n"
                    .formatted(
                        name,
                        dyadic ? "directed" : "unit",
                        dyadic ? "dyads" : "units",
                        periods > 1 ? ", time: year" : "")));
    return text
        + "models:\n  model: {estimator: %s, formula: \"%s\", weights: link%s%s}\n"
            .formatted(
                estimator,
                formula.replaceAll("\\s+", " "),
                keys,
                periods > 1 ? ", window: " + periods : "");
  }

  /** The model that such a study states, so that a trial fits just what {@code fit} would. */
  ModelSpec model(TrueModel trueModel, int periods) {
    try {
      return requireNonNull(
          StudyReader.read(new StringReader(study(trueModel, periods)), Path.of("study"))
              .models()
              .get("model"));
    } catch (UserError e) {
      throw new UserError(
          "%s cannot fit '%s' (%s); choose another estimator or --formula"
              .formatted(
                  estimator,
                  formula,
                  e.getMessage().replaceFirst("^study:\\d+: \\S+ ", "").replaceFirst(";.*", "")),
          e);
    }
  }
}
