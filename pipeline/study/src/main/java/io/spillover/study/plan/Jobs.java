package io.spillover.study.plan;

import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.alert.AlertJob;
import io.spillover.study.alert.Briefing;
import io.spillover.study.alert.Detector;
import io.spillover.study.alert.DriftDetector;
import io.spillover.study.alert.HotSpotDetector;
import io.spillover.study.alert.RiskDetector;
import io.spillover.study.alert.SurgeDetector;
import io.spillover.study.evaluation.ModelFitter;
import io.spillover.study.forecast.CountsForecaster;
import io.spillover.study.forecast.ForecastJob;
import io.spillover.study.forecast.Forecaster;
import io.spillover.study.forecast.RiskForecaster;
import io.spillover.study.forecast.ScoreJob;
import io.spillover.study.job.AuditJob;
import io.spillover.study.job.DerivativeJob;
import io.spillover.study.job.Job;
import io.spillover.study.job.LagJob;
import io.spillover.study.job.ModelJob;
import io.spillover.study.job.MoranJob;
import io.spillover.study.job.ScenarioJob;
import io.spillover.study.job.TableJob;
import io.spillover.study.series.Series;
import io.spillover.study.spec.AlertRule;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes a study's jobs, and connects those that build on each other's work. */
public final class Jobs {
  private final Study study;
  private final Map<String, ModelFitter> fits = new HashMap<>();
  private final Map<String, Forecaster> forecasters = new HashMap<>();

  private Jobs(Study study) {
    this.study = study;
  }

  /** Every job of a study; within each kind, in the order of the result files. */
  public static List<Job> of(Study study) {
    return new Jobs(study).all();
  }

  /** A digest of all in a study that results depend on. */
  public static String fingerprint(Study study) {
    return Digest.of(
        of(study).stream().map(job -> job.scheduleDigest(study) + study.placesDigest()).toList());
  }

  /** The job of a scenario that the study does not list. It shares its model's fits. */
  public static Job adHocScenario(List<Job> running, ScenarioSpec scenarioSpec) {
    for (Job job : running) {
      if (job instanceof ModelJob fitting && job.name().equals(scenarioSpec.model().name())) {
        return fitting.scenario(scenarioSpec);
      }
    }
    throw new IllegalArgumentException("no job fits the model " + scenarioSpec.model().name());
  }

  private List<Job> all() {
    List<Job> jobs = new ArrayList<>();
    for (Series series : study.series().values()) {
      jobs.add(new TableJob(series, false));
      if (study.frequency() != Frequency.ALL) {
        jobs.add(new TableJob(series, true));
      }
    }
    for (Series series : study.series().values()) {
      jobs.add(new AuditJob(study, series, true));
      if (series.frequency() != Frequency.ALL) {
        jobs.add(new AuditJob(study, series, false));
      }
    }
    study.lags().values().forEach(lag -> jobs.add(new LagJob(study, lag)));
    study.models().values().forEach(model -> jobs.add(new ModelJob(study, fits(model))));
    Stream.<Job>concat(
            study.scenarios().values().stream()
                .map(
                    scenarioSpec ->
                        new ScenarioJob(study, scenarioSpec, fits(scenarioSpec.model()))),
            study.derivatives().values().stream()
                .map(derivative -> new DerivativeJob(study, derivative, fits(derivative.model()))))
        .sorted(Comparator.comparing(Job::name))
        .forEach(jobs::add);
    study.moran().values().forEach(moranSpec -> jobs.add(new MoranJob(study, moranSpec)));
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

  private ModelFitter fits(ModelSpec model) {
    return fits.computeIfAbsent(model.name(), name -> new ModelFitter(study, model));
  }

  private Forecaster forecaster(ForecastSpec forecast) {
    return forecasters.computeIfAbsent(
        forecast.name(),
        name ->
            forecast instanceof ForecastSpec.Risk risk
                ? new RiskForecaster(fits(risk.model()))
                : new CountsForecaster((ForecastSpec.Counts) forecast, study.frequency()));
  }

  private Detector detector(AlertRule.Test test) {
    Briefing briefing = new Briefing(study);
    if (test instanceof AlertRule.Surge surge) {
      return new SurgeDetector(surge, briefing, forecaster(surge.forecast()));
    }
    if (test instanceof AlertRule.Risk risk) {
      return new RiskDetector(risk, briefing, forecaster(risk.forecast()));
    }
    return test instanceof AlertRule.Drift drift
        ? new DriftDetector(drift, fits(drift.model()), study.frequency())
        : new HotSpotDetector((AlertRule.HotSpot) test, study);
  }
}
