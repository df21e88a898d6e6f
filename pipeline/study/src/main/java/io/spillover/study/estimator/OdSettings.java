package io.spillover.study.estimator;

import io.spillover.spatial.Censoring;
import io.spillover.spatial.Dependence;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.OdMl;
import io.spillover.spatial.OdSampler;
import io.spillover.spatial.Priors;
import io.spillover.spatial.Sampling;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the keys of the origin-destination and Tobit estimators. */
final class OdSettings {
  private static final double LARGEST = 1e300;
  private static final double SMALLEST = 1e-300;

  private OdSettings() {}

  static Estimator ml(EstimatorType.Settings settings) {
    return new OdMl(options(settings.section()));
  }

  static Estimator probit(EstimatorType.Settings settings) {
    return OdSampler.probit(
        options(settings.section()), priors(settings, List.of()), sampling(settings.section()));
  }

  static Estimator tobit(EstimatorType.Settings settings) {
    Section section = settings.section();
    Censoring censoring;
    if (section.find("censor_at").isPresent()) {
      section.forbid(
          "threshold_max", "with 'censor_at' no threshold is estimated; remove one of the two");
      censoring = fixedCensoring(section);
    } else {
      section.forbid(
          "logged", "the threshold model is always in logs; add 'censor_at' or remove this key");
      censoring =
          section
              .find("threshold_max")
              .map(max -> Censoring.threshold(max.number(SMALLEST, LARGEST)))
              .orElseGet(Censoring::threshold);
    }
    return OdSampler.tobit(
        censoring, options(section), priors(settings, List.of("sigma2")), sampling(section));
  }

  static Censoring fixedCensoring(Section section) {
    double point = section.find("censor_at").map(Setting::number).orElse(0.0);
    if (!section.flag("logged", false)) {
      return Censoring.at(point);
    }
    if (point <= 0) {
      throw section
          .get("logged")
          .error(
              "a response in logs needs a censoring point above 0; give 'censor_at', such as the"
                  + " least positive value");
    }
    return Censoring.loggedAt(point);
  }

  private static FlowOptions options(Section section) {
    Set<Dependence> all = EnumSet.allOf(Dependence.class);
    Set<Dependence> chosen =
        section
            .find("rho")
            .map(
                list ->
                    list.items().stream()
                        .map(item -> item.choice(all, Dependence::term))
                        .collect(Collectors.toSet()))
            .orElse(all);
    boolean separable = section.flag("separable", false);
    if (chosen.isEmpty() || (separable && !chosen.equals(all))) {
      throw section
          .get("rho")
          .error(
              separable
                  ? "'separable' needs all of rho_d, rho_o and rho_w; remove one of the two keys"
                  : "the list is empty; name one or more of rho_d, rho_o and rho_w");
    }
    return new FlowOptions(
        chosen,
        separable,
        switch (section.choice("self_dyads", SelfDyads.DROP)) {
          case DROP, KEEP -> FlowOptions.SelfDyads.KEPT;
          case INTRA -> FlowOptions.SelfDyads.OWN_INTERCEPT;
          case ZERO -> FlowOptions.SelfDyads.ZEROED;
        });
  }

  private static Sampling sampling(Section section) {
    Sampling sampling =
        section
            .find("draws")
            .map(draws -> Sampling.DEFAULT.withDraws((int) draws.integer(100, 1_000_000)))
            .orElse(Sampling.DEFAULT);
    return section
        .find("burn_in")
        .map(burnIn -> sampling.withBurnIn((int) burnIn.integer(0, 1_000_000)))
        .orElse(sampling);
  }

  private static Priors priors(EstimatorType.Settings settings, List<String> otherKeys) {
    Setting written = settings.section().find("priors").orElse(null);
    if (written == null) {
      return Priors.DEFAULT;
    }
    Section section =
        written
            .section()
            .allowOnly(
                Stream.concat(Stream.of("variance", "terms", "rho_bound"), otherKeys.stream())
                    .toList());
    Priors priors =
        section
            .find("variance")
            .map(
                variance ->
                    Priors.DEFAULT.withCoefficientVariance(variance.number(SMALLEST, LARGEST)))
            .orElse(Priors.DEFAULT);
    for (Map.Entry<String, Setting> term : section.named("terms").entrySet()) {
      Section distribution = term.getValue().section().allowOnly(List.of("mean", "variance"));
      priors =
          priors.withTerm(
              settings.equations().coefficient(term.getKey(), term.getValue()),
              distribution.get("mean").number(),
              distribution.get("variance").number(SMALLEST, LARGEST));
    }
    if (section.find("sigma2").isPresent()) {
      Section distribution = section.get("sigma2").section().allowOnly(List.of("shape", "scale"));
      priors =
          priors.withSigma2(
              distribution.get("shape").number(0, LARGEST),
              distribution.get("scale").number(0, LARGEST));
    }
    return section.find("rho_bound").isPresent()
        ? priors.withRhoBound(section.get("rho_bound").number(1e-6, 1))
        : priors;
  }
}
