# Are results computed, and are they sound?
groups:
  - name: spillover-results
    rules:
      # Longer than the default --fit-timeout. The count appears with the first result, which increase() misses.
      - alert: SpilloverResultsStale
        expr: |
          sum by (job, kind, name) (spillover_fits_pending) > 0
          unless sum by (job, kind, name) (increase(spillover_fit_seconds_count[15m])) > 0
          unless (
            sum by (job, kind, name) (spillover_fit_seconds_count)
            unless sum by (job, kind, name) (spillover_fit_seconds_count offset 15m)
          )
        for: 45m
        labels: {severity: warning}
        annotations:
          summary: Results wait and none is computed
          description: The {{ $labels.kind }} {{ $labels.name }} of {{ $labels.job }} has {{ $value }} results waiting, and has finished none for 45 minutes.
          runbook: monitoring/runbook.md#spilloverresultsstale

      - alert: SpilloverModelFitFailed
        expr: max by (job, model) (spillover_model_status{status="failed"}) == 1
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: A model's latest fit has failed
          description: The latest period of {{ $labels.model }} in {{ $labels.job }} has had no estimates for an hour.
          runbook: monitoring/runbook.md#spillovermodelfitfailed

      - alert: SpilloverModelFitDoubtful
        expr: max by (job, model, status) (spillover_model_status{status=~"not_converged|boundary"}) == 1
        for: 6h
        labels: {severity: info}
        annotations:
          summary: A model's latest fit is not to be relied on
          description: The latest period of {{ $labels.model }} in {{ $labels.job }} has been {{ $labels.status }} for 6 hours.
          runbook: monitoring/runbook.md#spillovermodelfitdoubtful

      # The count appears with the first failure, which increase() misses. The gauge outlasts the hour.
      - alert: SpilloverResultFailed
        expr: |
          sum by (job, kind, name) (
            increase(spillover_fit_seconds_count{kind!="model",outcome="failed"}[1h]) > 0
            or (
              spillover_fit_seconds_count{kind!="model",outcome="failed"}
              unless spillover_fit_seconds_count{kind!="model",outcome="failed"} offset 1h
            )
          )
          or max by (job, kind, name) (max_over_time(spillover_result_failed[5m])) == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: A result could not be computed
          description: The {{ $labels.kind }} {{ $labels.name }} of {{ $labels.job }} failed in the last hour, or is still failed in its latest period.
          runbook: monitoring/runbook.md#spilloverresultfailed

      - alert: SpilloverFitOverBudget
        expr: sum by (job, budget) (increase(spillover_fits_over_budget_total[1h])) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: A fit was stopped for passing its budget
          description: A fit of {{ $labels.job }} passed its {{ $labels.budget }} budget in the last hour.
          runbook: monitoring/runbook.md#spilloverfitoverbudget

      - alert: SpilloverAlertRuleBroken
        expr: max by (job, rule) (spillover_alerts_active{severity="error"}) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: One of the study's alert rules cannot be evaluated
          description: '{{ $labels.rule }} of {{ $labels.job }} cannot be evaluated for {{ $value }} period(s), so it warns of nothing there.'
          runbook: monitoring/runbook.md#spilloveralertrulebroken

      # Half-loaded tables draw warnings that pass by themselves, hence the wait.
      - alert: SpilloverDataWarning
        expr: max by (job, subject, name, code) (spillover_warnings) > 0
        for: 30m
        labels: {severity: info}
        annotations:
          summary: A series or a result has a warning
          description: The {{ $labels.subject }} {{ $labels.name }} of {{ $labels.job }} has the warning {{ $labels.code }} in {{ $value }} period(s).
          runbook: monitoring/runbook.md#spilloverdatawarning
