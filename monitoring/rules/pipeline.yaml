# Does input get through the stages?
groups:
  - name: spillover-pipeline
    rules:
      - alert: SpilloverBacklogNotShrinking
        expr: |
          sum by (job, stage) (spillover_stage_lag_records) > 1000
          and deriv(sum by (job, stage) (spillover_stage_lag_records)[10m:1m]) >= 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A stage does not keep up
          description: The {{ $labels.stage }} stage of {{ $labels.job }} is {{ $value | humanize }} messages behind, and not catching up.
          runbook: monitoring/runbook.md#spilloverbacklognotshrinking

      - alert: SpilloverRebalancingOften
        expr: max by (job) (increase(spillover_rebalances_total[15m])) > 10
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The instances keep trading their work
          description: '{{ $labels.job }} rebalances {{ $value | humanize }} times in 15 minutes.'
          runbook: monitoring/runbook.md#spilloverrebalancingoften

      # A new instance may reject its backlog before the first scrape, which increase() misses.
      - alert: SpilloverRecordsRejected
        expr: |
          sum by (job, reason) (
            spillover_records_rejected_total unless spillover_records_rejected_total offset 1h
            or increase(spillover_records_rejected_total[1h])
          ) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Input was rejected
          description: '{{ $labels.job }} rejected about {{ $value | humanize }} messages as {{ $labels.reason }} in the last hour.'
          runbook: monitoring/runbook.md#spilloverrecordsrejected

      - alert: SpilloverRegistryUnavailable
        expr: max by (job) (spillover_registry_waiting) == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Input waits for the schema registry
          description: '{{ $labels.job }} has been unable to look up a schema for 5 minutes.'
          runbook: monitoring/runbook.md#spilloverregistryunavailable

      # The span bridges a restart.
      - alert: SpilloverInputLost
        expr: max by (job) (max_over_time(spillover_input_lost_messages[15m])) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Input was lost before it was read
          description: '{{ $labels.job }} has lost {{ $value }} input message(s), which its results lack.'
          runbook: monitoring/runbook.md#spilloverinputlost

      # The span bridges a restart.
      - alert: SpilloverWebhookFailing
        expr: max by (job) (max_over_time(spillover_webhook_failing[5m])) == 1
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: Alerts do not reach the webhook
          description: '{{ $labels.job }} has been unable to post an alert for 15 minutes; later alerts wait behind it.'
          runbook: monitoring/runbook.md#spilloverwebhookfailing
