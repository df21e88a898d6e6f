package io.spillover.study.job;

import io.spillover.study.AlertRule;
import io.spillover.study.Forecast;
import io.spillover.study.Frequency;
import io.spillover.study.Model;
import io.spillover.study.Series;
import io.spillover.study.Study;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes a study's jobs, and connects those that build on each other's work. */
final class Jobs {
  private final Study study;
  private final Map<String, SharedFits> fits = new HashMap<>();
  private final Map<String, Forecaster> forecasters = new HashMap<>();

  Jobs(Study study) {
    this.study = study;
  }

  List<Job> all() {
    List<Job> jobs = new ArrayList<>();
    for (Series series : study.series().values()) {
      jobs.add(new TableJob(series, false));
      if (study.frequency() != Frequency.ALL) {
        jobs.add(new TableJob(series, true));
      }
    }
    study.lags().values().forEach(lag -> jobs.add(new LagJob(study, lag)));
    study.models().values().forEach(model -> jobs.add(new ModelJob(study, fits(model))));
    Stream.<Job>concat(
            study.scenarios().values().stream()
                .map(whatIf -> new ScenarioJob(study, whatIf, fits(whatIf.model()))),
            study.derivatives().values().stream()
                .map(derivative -> new DerivativeJob(study, derivative, fits(derivative.model()))))
        .sorted(Comparator.comparing(Job::name))
        .forEach(jobs::add);
    study.moran().values().forEach(clustering -> jobs.add(new MoranJob(study, clustering)));
    study
        .forecasts()
        .values()
        .forEach(forecast -> jobs.add(new ForecastJob(study, forecast, forecaster(forecast))));
    study
        .forecasts()
        .values()
        .forEach(forecast -> jobs.add(new ScoreJob(study, forecast, forecaster(forecast))));
    study
        .alerts()
        .values()
        .forEach(rule -> jobs.add(new AlertJob(study, rule, detector(rule.test()))));
    return jobs;
  }

  private SharedFits fits(Model model) {
    return fits.computeIfAbsent(model.name(), name -> new SharedFits(study, model));
  }

  private Forecaster forecaster(Forecast forecast) {
    return forecasters.computeIfAbsent(
        forecast.name(),
        name ->
            forecast instanceof Forecast.Risk risk
                ? new RiskForecaster(fits(risk.model()))
                : new CountsForecaster((Forecast.Counts) forecast));
  }

  private Detector detector(AlertRule.Test test) {
    if (test instanceof AlertRule.Surge surge) {
      return new SurgeDetector(surge, forecaster(surge.forecast()));
    }
    if (test instanceof AlertRule.Risk risk) {
      return new RiskDetector(risk, forecaster(risk.forecast()));
    }
    return test instanceof AlertRule.Drift drift
        ? new DriftDetector(drift, fits(drift.model()), study.frequency())
        : new HotSpotDetector((AlertRule.HotSpot) test);
  }
}
