package io.spillover.study.reader;

import io.spillover.study.estimator.Equations;
import io.spillover.study.spec.AlertRule;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.MoranSpec;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the entries of {@code alerts}, which refer to the study's other results. */
record AlertReader(
    Map<String, ModelSpec> models,
    Map<String, MoranSpec> moran,
    Map<String, ForecastSpec> forecasts) {
  private static final String RATE = "false_discovery_rate";

  AlertRule read(String name, Setting setting) {
    Section section = setting.section();
    String kind =
        section
            .get("kind")
            .choice(List.of("surge", "risk", "hotspot", "drift"), Function.identity());
    AlertRule.Test test =
        switch (kind) {
          case "surge" -> surge(allow(section, "forecast", RATE, "min_count"));
          case "risk" -> risk(allow(section, "forecast", "above", "jump"));
          case "hotspot" ->
              new AlertRule.HotSpot(
                  allow(section, "moran", RATE).get("moran").reference(moran, "entry of 'moran'"),
                  rate(section));
          default -> drift(allow(section, "model", "terms", "periods", RATE));
        };
    return new AlertRule(
        name,
        kind,
        test,
        section.find("page_within").map(Setting::duration).orElse(null),
        setting.canonical());
  }

  private AlertRule.Test surge(Section section) {
    if (!(section.get("forecast").reference(forecasts, "forecast")
        instanceof ForecastSpec.Counts counts)) {
      throw section
          .get("forecast")
          .error(
              "a surge needs a forecast of counts, which has 'of'; for one from a model use kind:"
                  + " risk");
    }
    return new AlertRule.Surge(
        counts, rate(section), section.find("min_count").map(Setting::number).orElse(1.0));
  }

  private AlertRule.Test risk(Section section) {
    if (!(section.get("forecast").reference(forecasts, "forecast")
        instanceof ForecastSpec.Risk risk)) {
      throw section
          .get("forecast")
          .error("a risk needs a forecast from a model; for one of counts use kind: surge");
    }
    Double above = section.find("above").map(level -> level.number(0, 1)).orElse(null);
    Double jump = section.find("jump").map(rise -> rise.number(1e-9, 1)).orElse(null);
    if (above == null && jump == null) {
      throw section
          .self()
          .error(
              "give 'above', a probability to cross, or 'jump', a rise since the period before, or"
                  + " both");
    }
    return new AlertRule.Risk(risk, above, jump);
  }

  private AlertRule.Test drift(Section section) {
    ModelSpec model = section.get("model").reference(models, "model");
    Equations names = new Equations(model.terms());
    Set<String> terms = new TreeSet<>();
    section.items("terms").forEach(item -> terms.add(names.coefficient(item.text(), item)));
    // Closer fits share rows, and their estimates would not be independent.
    if (model.poolsAll()) {
      throw section
          .get("model")
          .error("with 'window: all' its fits share their rows; give it a number of periods");
    }
    int periods = section.integer("periods", model.window(), 10_000, model.window());
    return new AlertRule.Drift(model, terms, periods, rate(section));
  }

  private static double rate(Section section) {
    return section.number(RATE, 1e-9, 0.5, 0.05);
  }

  private static Section allow(Section section, String... keys) {
    return section.allowOnly(
        Stream.concat(Stream.of("kind", "page_within"), Stream.of(keys)).toList());
  }
}
