package io.spillover.study.job;

import io.spillover.study.WhatIf;
import java.util.List;

/** Makes the job of a scenario that the study file does not list. */
public final class AdHocScenario {
  private AdHocScenario() {}

  /** It shares the fits of its model's job among {@code running}. */
  public static Job job(List<Job> running, WhatIf whatIf) {
    for (Job job : running) {
      if (job instanceof ModelJob fitting && job.name().equals(whatIf.model().name())) {
        return new ScenarioJob(fitting.study, whatIf, fitting.fits());
      }
    }
    throw new IllegalArgumentException("no job fits the model " + whatIf.model().name());
  }
}
