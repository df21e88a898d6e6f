package io.spillover.study.estimator;

import io.spillover.spatial.Estimator;
import io.spillover.spatial.SararGs2sls;
import io.spillover.spatial.SararMl;
import io.spillover.study.yaml.Section;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the keys of the SARAR estimators. */
final class SararSettings {
  private SararSettings() {}

  static Estimator ml(EstimatorType.Settings settings) {
    Section section = settings.section();
    Map<String, Double> start = new TreeMap<>();
    section
        .named("start")
        .forEach(
            (term, value) ->
                start.put(settings.equations().coefficient(term, value), value.number()));
    return new SararMl()
        .withGridStep(section.number("grid", 0.001, 0.1, 0.1))
        .withStart(start)
        .withConstraints(
            section.find("constraints").map(settings.equations()::read).orElse(List.of()));
  }

  static Estimator gs2sls(EstimatorType.Settings settings) {
    Section section = settings.section();

    return new SararGs2sls(
        section.flag("heteroskedastic", false), section.integer("powers", 1, 20, 2));
  }
}
