rule_files: [../rules/results.yaml]
evaluation_interval: 1m
tests:
  - name: SpilloverResultsStale fires when work waits and none ends
    interval: 1m
    input_series:
      - series: spillover_fits_pending{job="spillover-conflict",instance="a:8080",kind="model",name="violence"}
        values: 4x70
      - series: spillover_fit_seconds_count{job="spillover-conflict",instance="a:8080",kind="model",name="violence",outcome="ok"}
        values: 7x70
    alert_rule_test:
      - alertname: SpilloverResultsStale
        eval_time: 70m
        exp_alerts: &SpilloverResultsStale
          - exp_labels: {severity: warning, job: spillover-conflict, kind: model, name: violence}
            exp_annotations:
              summary: Results wait and none is computed
              description: The model violence of spillover-conflict has 4 results waiting, and has finished none for 45 minutes.
              runbook: monitoring/runbook.md#spilloverresultsstale
  - name: SpilloverResultsStale is quiet when a backlog is worked on
    interval: 1m
    input_series:
      - series: spillover_fits_pending{job="spillover-conflict",instance="a:8080",kind="model",name="violence"}
        values: 40x70
      - series: spillover_fit_seconds_count{job="spillover-conflict",instance="a:8080",kind="model",name="violence",outcome="ok"}
        values: 0+1x70
    alert_rule_test:
      - {alertname: SpilloverResultsStale, eval_time: 70m, exp_alerts: []}
  - name: SpilloverResultsStale is quiet when nothing waits
    interval: 1m
    input_series:
      - series: spillover_fits_pending{job="spillover-conflict",instance="a:8080",kind="model",name="violence"}
        values: 0x70
      - series: spillover_fit_seconds_count{job="spillover-conflict",instance="a:8080",kind="model",name="violence",outcome="ok"}
        values: 7x70
    alert_rule_test:
      - {alertname: SpilloverResultsStale, eval_time: 70m, exp_alerts: []}
  - name: SpilloverResultsStale is quiet when the first result has just come
    interval: 1m
    input_series:
      - series: spillover_fits_pending{job="spillover-conflict",instance="a:8080",kind="model",name="violence"}
        values: 4x70
      - series: spillover_fit_seconds_count{job="spillover-conflict",instance="a:8080",kind="model",name="violence",outcome="ok"}
        values: _x40 1x30
    alert_rule_test:
      - {alertname: SpilloverResultsStale, eval_time: 70m, exp_alerts: []}
  - name: SpilloverResultsStale fires when its metric is missing
    interval: 1m
    input_series:
      - series: spillover_fits_pending{job="spillover-conflict",instance="a:8080",kind="model",name="violence"}
        values: 4x70
    alert_rule_test:
      - {alertname: SpilloverResultsStale, eval_time: 70m, exp_alerts: *SpilloverResultsStale}

  - name: SpilloverModelFitFailed fires when both instances report it
    interval: 1m
    input_series:
      - series: spillover_model_status{job="spillover-conflict",instance="a:8080",model="violence",status="failed"}
        values: 1x70
      - series: spillover_model_status{job="spillover-conflict",instance="b:8080",model="violence",status="failed"}
        values: 1x70
    alert_rule_test:
      - alertname: SpilloverModelFitFailed
        eval_time: 70m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, model: violence}
            exp_annotations:
              summary: A model's latest fit has failed
              description: The latest period of violence in spillover-conflict has had no estimates for an hour.
              runbook: monitoring/runbook.md#spillovermodelfitfailed
  - name: SpilloverModelFitFailed is quiet when more data mend it
    interval: 1m
    input_series:
      - series: spillover_model_status{job="spillover-conflict",instance="a:8080",model="violence",status="failed"}
        values: 1x40 0x30
      - series: spillover_model_status{job="spillover-conflict",instance="a:8080",model="violence",status="ok"}
        values: 0x40 1x30
    alert_rule_test:
      - {alertname: SpilloverModelFitFailed, eval_time: 70m, exp_alerts: []}
  - name: SpilloverModelFitFailed is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverModelFitFailed, eval_time: 70m, exp_alerts: []}

  - name: SpilloverModelFitDoubtful fires when it stays at a boundary
    interval: 1m
    input_series:
      - series: spillover_model_status{job="spillover-conflict",instance="a:8080",model="violence",status="boundary"}
        values: 1x370
      - series: spillover_model_status{job="spillover-conflict",instance="a:8080",model="violence",status="not_converged"}
        values: 0x370
    alert_rule_test:
      - alertname: SpilloverModelFitDoubtful
        eval_time: 370m
        exp_alerts:
          - exp_labels: {severity: info, job: spillover-conflict, model: violence, status: boundary}
            exp_annotations:
              summary: A model's latest fit is not to be relied on
              description: The latest period of violence in spillover-conflict has been boundary for 6 hours.
              runbook: monitoring/runbook.md#spillovermodelfitdoubtful
  - name: SpilloverModelFitDoubtful is quiet when it is ok
    interval: 1m
    input_series:
      - series: spillover_model_status{job="spillover-conflict",instance="a:8080",model="violence",status="boundary"}
        values: 0x370
      - series: spillover_model_status{job="spillover-conflict",instance="a:8080",model="violence",status="ok"}
        values: 1x370
    alert_rule_test:
      - {alertname: SpilloverModelFitDoubtful, eval_time: 370m, exp_alerts: []}
  - name: SpilloverModelFitDoubtful is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverModelFitDoubtful, eval_time: 370m, exp_alerts: []}

  - name: SpilloverResultFailed fires when it fails for the first time
    interval: 1m
    input_series:
      - series: spillover_fit_seconds_count{job="spillover-conflict",instance="a:8080",kind="forecast",name="next",outcome="failed"}
        values: _x60 1x10
    alert_rule_test:
      - alertname: SpilloverResultFailed
        eval_time: 70m
        exp_alerts: &SpilloverResultFailed
          - exp_labels: {severity: warning, job: spillover-conflict, kind: forecast, name: next}
            exp_annotations:
              summary: A result could not be computed
              description: The forecast next of spillover-conflict failed in the last hour, or is still failed in its latest period.
              runbook: monitoring/runbook.md#spilloverresultfailed
  - name: SpilloverResultFailed fires when it fails again
    interval: 1m
    input_series:
      - series: spillover_fit_seconds_count{job="spillover-conflict",instance="a:8080",kind="forecast",name="next",outcome="failed"}
        values: 1x60 2x10
    alert_rule_test:
      - {alertname: SpilloverResultFailed, eval_time: 70m, exp_alerts: *SpilloverResultFailed}
  - name: SpilloverResultFailed is quiet when the failure is over an hour old
    interval: 1m
    input_series:
      - series: spillover_fit_seconds_count{job="spillover-conflict",instance="a:8080",kind="forecast",name="next",outcome="failed"}
        values: 1x70
    alert_rule_test:
      - {alertname: SpilloverResultFailed, eval_time: 70m, exp_alerts: []}
  - name: SpilloverResultFailed is quiet when it is a model, which has its own alert
    interval: 1m
    input_series:
      - series: spillover_fit_seconds_count{job="spillover-conflict",instance="a:8080",kind="model",name="next",outcome="failed"}
        values: 0+1x70
    alert_rule_test:
      - {alertname: SpilloverResultFailed, eval_time: 70m, exp_alerts: []}
  - name: SpilloverResultFailed is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverResultFailed, eval_time: 70m, exp_alerts: []}

  - name: SpilloverFitOverBudget fires when one is stopped
    interval: 1m
    input_series:
      - series: spillover_fits_over_budget_total{job="spillover-conflict",instance="a:8080",budget="memory"}
        values: 0x60 1x10
    alert_rule_test:
      - alertname: SpilloverFitOverBudget
        eval_time: 70m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, budget: memory}
            exp_annotations:
              summary: A fit was stopped for passing its budget
              description: A fit of spillover-conflict passed its memory budget in the last hour.
              runbook: monitoring/runbook.md#spilloverfitoverbudget
  - name: SpilloverFitOverBudget is quiet when none is
    interval: 1m
    input_series:
      - series: spillover_fits_over_budget_total{job="spillover-conflict",instance="a:8080",budget="memory"}
        values: 0x70
    alert_rule_test:
      - {alertname: SpilloverFitOverBudget, eval_time: 70m, exp_alerts: []}
  - name: SpilloverFitOverBudget is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverFitOverBudget, eval_time: 70m, exp_alerts: []}

  - name: SpilloverAlertRuleBroken fires when a rule reports an error
    interval: 1m
    input_series:
      - series: spillover_alerts_active{job="spillover-conflict",instance="a:8080",rule="surge",severity="error"}
        values: 2x20
    alert_rule_test:
      - alertname: SpilloverAlertRuleBroken
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, rule: surge}
            exp_annotations:
              summary: One of the study's alert rules cannot be evaluated
              description: surge of spillover-conflict cannot be evaluated for 2 period(s), so it warns of nothing there.
              runbook: monitoring/runbook.md#spilloveralertrulebroken
  - name: SpilloverAlertRuleBroken is quiet when the rule finds surges
    interval: 1m
    input_series:
      - series: spillover_alerts_active{job="spillover-conflict",instance="a:8080",rule="surge",severity="error"}
        values: 0x20
      - series: spillover_alerts_active{job="spillover-conflict",instance="a:8080",rule="surge",severity="critical"}
        values: 5x20
    alert_rule_test:
      - {alertname: SpilloverAlertRuleBroken, eval_time: 20m, exp_alerts: []}
  - name: SpilloverAlertRuleBroken is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverAlertRuleBroken, eval_time: 20m, exp_alerts: []}

  - name: SpilloverResultFailed lasts until the latest result is mended
    interval: 1m
    input_series:
      - series: spillover_result_failed{job="spillover-conflict",instance="a:8080",kind="lag",name="nearby"}
        values: 1x180 0x20
    alert_rule_test:
      - alertname: SpilloverResultFailed
        eval_time: 3h
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, kind: lag, name: nearby}
            exp_annotations:
              summary: A result could not be computed
              description: The lag nearby of spillover-conflict failed in the last hour, or is still failed in its latest period.
              runbook: monitoring/runbook.md#spilloverresultfailed
      - {alertname: SpilloverResultFailed, eval_time: 3h10m, exp_alerts: []}

  - name: SpilloverDataWarning fires for a warning that lasts, until it is mended
    interval: 1m
    input_series:
      - series: spillover_warnings{job="spillover-conflict",instance="a:8080",subject="series",name="events",code="unmatched_units"}
        values: 3x60 0x20
    alert_rule_test:
      - alertname: SpilloverDataWarning
        eval_time: 45m
        exp_alerts:
          - exp_labels: {severity: info, job: spillover-conflict, subject: series, name: events, code: unmatched_units}
            exp_annotations:
              summary: A series or a result has a warning
              description: The series events of spillover-conflict has the warning unmatched_units in 3 period(s).
              runbook: monitoring/runbook.md#spilloverdatawarning
      - {alertname: SpilloverDataWarning, eval_time: 70m, exp_alerts: []}
  - name: SpilloverDataWarning is quiet while a backfill loads
    interval: 1m
    input_series:
      - series: spillover_warnings{job="spillover-conflict",instance="a:8080",subject="series",name="events",code="empty_period"}
        values: 0x5 12x10 0x40
    alert_rule_test:
      - {alertname: SpilloverDataWarning, eval_time: 15m, exp_alerts: []}
      - {alertname: SpilloverDataWarning, eval_time: 45m, exp_alerts: []}
  - name: SpilloverDataWarning is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverDataWarning, eval_time: 45m, exp_alerts: []}
