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
import org.jspecify.annotations.Nullable;

/** Reads the entries of {@code alerts}, which refer to the study's other results. */
record AlertReader(
    Map<String, ModelSpec> models,
    Map<String, MoranSpec> moran,
    Map<String, ForecastSpec> forecasts) {
  private static final String RATE = "false_discovery_rate";
  private static final String MIN_COUNT = "min_count";
  private static final String CRITICAL_COUNT = "critical_count";

  AlertRule read(String name, Setting setting) {
    Section section = setting.section();
    String kind =
        section
            .get("kind")
            .choice(List.of("surge", "risk", "hotspot", "drift"), Function.identity());
    AlertRule.Test test =
        switch (kind) {
          case "surge" ->
              surge(allow(section, "forecast", "probability", RATE, MIN_COUNT, CRITICAL_COUNT));
          case "risk" -> risk(allow(section, "forecast", "threshold", "above", "jump"));
          case "hotspot" ->
              hotSpot(allow(section, "moran", RATE, "min_size", MIN_COUNT, CRITICAL_COUNT));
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
    Double probability = section.find("probability").map(p -> p.number(1e-12, 0.5)).orElse(null);
    if (probability != null) {
      section.forbid(RATE, "the rule already has a 'probability'; remove one of the two");
    }
    return new AlertRule.Surge(
        counts,
        probability,
        rate(section),
        section.find(MIN_COUNT).map(Setting::number).orElse(1.0),
        criticalCount(section));
  }

  private AlertRule.Test hotSpot(Section section) {
    return new AlertRule.HotSpot(
        section.get("moran").reference(moran, "entry of 'moran'"),
        rate(section),
        section.find("min_size").map(size -> (int) size.integer(1, 1_000_000)).orElse(null),
        section.find(MIN_COUNT).map(Setting::number).orElse(null),
        criticalCount(section));
  }

  private static @Nullable Double criticalCount(Section section) {
    return section.find(CRITICAL_COUNT).map(count -> count.number(0, 1e15)).orElse(null);
  }

  private AlertRule.Test risk(Section section) {
    ForecastSpec forecast = section.get("forecast").reference(forecasts, "forecast");
    if (forecast instanceof ForecastSpec.Risk) {
      section.forbid("threshold", "a forecast from a model is of a yes or a no; remove this key");
    } else if (section.find("threshold").isEmpty()) {
      throw section
          .get("forecast")
          .error(
              "this forecast is of counts; add 'threshold', the count whose probability is the"
                  + " risk, or use kind: surge");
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
    return new AlertRule.Risk(
        forecast,
        section.integer("threshold", 1, ForecastReader.LARGEST_THRESHOLD, 1),
        above,
        jump);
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
