rule_files: [../rules/pipeline.yaml]
evaluation_interval: 1m
tests:
  - name: SpilloverBacklogNotShrinking fires when the instances together fall behind
    interval: 1m
    input_series:
      - series: spillover_stage_lag_records{job="spillover-conflict",instance="a:8080",stage="ledger"}
        values: 0+1000x30
      - series: spillover_stage_lag_records{job="spillover-conflict",instance="b:8080",stage="ledger"}
        values: 0+1000x30
    alert_rule_test:
      - alertname: SpilloverBacklogNotShrinking
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, stage: ledger}
            exp_annotations:
              summary: A stage does not keep up
              description: The ledger stage of spillover-conflict is 60k messages behind, and not catching up.
              runbook: monitoring/runbook.md#spilloverbacklognotshrinking
  - name: SpilloverBacklogNotShrinking is quiet when a backfill is worked off
    interval: 1m
    input_series:
      - series: spillover_stage_lag_records{job="spillover-conflict",instance="a:8080",stage="ledger"}
        values: 900000-10000x30
    alert_rule_test:
      - {alertname: SpilloverBacklogNotShrinking, eval_time: 30m, exp_alerts: []}
  - name: SpilloverBacklogNotShrinking is quiet when the lag is small
    interval: 1m
    input_series:
      - series: spillover_stage_lag_records{job="spillover-conflict",instance="a:8080",stage="ledger"}
        values: 50x30
    alert_rule_test:
      - {alertname: SpilloverBacklogNotShrinking, eval_time: 30m, exp_alerts: []}
  - name: SpilloverBacklogNotShrinking is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverBacklogNotShrinking, eval_time: 30m, exp_alerts: []}

  - name: SpilloverRebalancingOften fires when there is one a minute
    interval: 1m
    input_series:
      - series: spillover_rebalances_total{job="spillover-conflict",instance="a:8080"}
        values: 0+1x40
    alert_rule_test:
      - alertname: SpilloverRebalancingOften
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict}
            exp_annotations:
              summary: The instances keep trading their work
              description: spillover-conflict rebalances 15 times in 15 minutes.
              runbook: monitoring/runbook.md#spilloverrebalancingoften
  - name: SpilloverRebalancingOften is quiet when a rolling restart makes six
    interval: 1m
    input_series:
      - series: spillover_rebalances_total{job="spillover-conflict",instance="a:8080"}
        values: 0x15 1+1x5 6x20
    alert_rule_test:
      - {alertname: SpilloverRebalancingOften, eval_time: 40m, exp_alerts: []}
  - name: SpilloverRebalancingOften is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverRebalancingOften, eval_time: 40m, exp_alerts: []}

  - name: SpilloverRecordsRejected fires when three messages cannot be read
    interval: 1m
    input_series:
      - series: spillover_records_rejected_total{job="spillover-conflict",instance="a:8080",reason="unreadable"}
        values: 0x59 3x10
    alert_rule_test:
      - alertname: SpilloverRecordsRejected
        eval_time: 70m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, reason: unreadable}
            exp_annotations:
              summary: Input was rejected
              description: spillover-conflict rejected about 3 messages as unreadable in the last hour.
              runbook: monitoring/runbook.md#spilloverrecordsrejected
  - name: SpilloverRecordsRejected is quiet when the rejects are over an hour old
    interval: 1m
    input_series:
      - series: spillover_records_rejected_total{job="spillover-conflict",instance="a:8080",reason="unreadable"}
        values: 0 3x70
    alert_rule_test:
      - {alertname: SpilloverRecordsRejected, eval_time: 70m, exp_alerts: []}
  - name: SpilloverRecordsRejected is quiet when a restart resets the counter
    interval: 1m
    input_series:
      - series: spillover_records_rejected_total{job="spillover-conflict",instance="a:8080",reason="unreadable"}
        values: 3x59 0x10
    alert_rule_test:
      - {alertname: SpilloverRecordsRejected, eval_time: 70m, exp_alerts: []}
  - name: SpilloverRecordsRejected is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverRecordsRejected, eval_time: 70m, exp_alerts: []}

  - name: SpilloverRegistryUnavailable fires when the outage lasts
    interval: 1m
    input_series:
      - series: spillover_registry_waiting{job="spillover-conflict",instance="a:8080"}
        values: 0 1x10
      - series: spillover_registry_waiting{job="spillover-conflict",instance="b:8080"}
        values: 0x11
    alert_rule_test:
      - alertname: SpilloverRegistryUnavailable
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: Input waits for the schema registry
              description: spillover-conflict has been unable to look up a schema for 5 minutes.
              runbook: monitoring/runbook.md#spilloverregistryunavailable
  - name: SpilloverRegistryUnavailable is quiet when the outage is short
    interval: 1m
    input_series:
      - series: spillover_registry_waiting{job="spillover-conflict",instance="a:8080"}
        values: 0x7 1 1 1
    alert_rule_test:
      - {alertname: SpilloverRegistryUnavailable, eval_time: 10m, exp_alerts: []}
  - name: SpilloverRegistryUnavailable is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverRegistryUnavailable, eval_time: 10m, exp_alerts: []}

  - name: SpilloverInputLost fires, and lasts through a restart
    interval: 1m
    input_series:
      - series: spillover_input_lost_messages{job="spillover-conflict",instance="a:8080"}
        values: 0x5 12x20 stale _x5 12x200
    alert_rule_test:
      - alertname: SpilloverInputLost
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: Input was lost before it was read
              description: spillover-conflict has lost 12 input message(s), which its results lack.
              runbook: monitoring/runbook.md#spilloverinputlost
      - alertname: SpilloverInputLost
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: Input was lost before it was read
              description: spillover-conflict has lost 12 input message(s), which its results lack.
              runbook: monitoring/runbook.md#spilloverinputlost
      - alertname: SpilloverInputLost
        eval_time: 3h
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: Input was lost before it was read
              description: spillover-conflict has lost 12 input message(s), which its results lack.
              runbook: monitoring/runbook.md#spilloverinputlost
  - name: SpilloverInputLost is quiet when nothing is lost
    interval: 1m
    input_series:
      - series: spillover_input_lost_messages{job="spillover-conflict",instance="a:8080"}
        values: 0x60
    alert_rule_test:
      - {alertname: SpilloverInputLost, eval_time: 30m, exp_alerts: []}
  - name: SpilloverInputLost is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x60
    alert_rule_test:
      - {alertname: SpilloverInputLost, eval_time: 30m, exp_alerts: []}

  - name: SpilloverWebhookFailing fires, lasts through a restart, and clears on delivery
    interval: 1m
    input_series:
      - series: spillover_webhook_failing{job="spillover-conflict",instance="a:8080"}
        values: 1x20 stale _ 0 1x20 0x20
    alert_rule_test:
      - alertname: SpilloverWebhookFailing
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: Alerts do not reach the webhook
              description: spillover-conflict has been unable to post an alert for 15 minutes; later alerts wait behind it.
              runbook: monitoring/runbook.md#spilloverwebhookfailing
      - alertname: SpilloverWebhookFailing
        eval_time: 23m
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: Alerts do not reach the webhook
              description: spillover-conflict has been unable to post an alert for 15 minutes; later alerts wait behind it.
              runbook: monitoring/runbook.md#spilloverwebhookfailing
      - alertname: SpilloverWebhookFailing
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: Alerts do not reach the webhook
              description: spillover-conflict has been unable to post an alert for 15 minutes; later alerts wait behind it.
              runbook: monitoring/runbook.md#spilloverwebhookfailing
      - {alertname: SpilloverWebhookFailing, eval_time: 55m, exp_alerts: []}
  - name: SpilloverWebhookFailing is quiet after a brief failure
    interval: 1m
    input_series:
      - series: spillover_webhook_failing{job="spillover-conflict",instance="a:8080"}
        values: 0x5 1x3 0x50
    alert_rule_test:
      - {alertname: SpilloverWebhookFailing, eval_time: 22m, exp_alerts: []}
  - name: SpilloverWebhookFailing is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x60
    alert_rule_test:
      - {alertname: SpilloverWebhookFailing, eval_time: 30m, exp_alerts: []}

  - name: SpilloverRecordsRejected fires for what was rejected before the first scrape
    interval: 1m
    input_series:
      - series: spillover_records_rejected_total{job="spillover-conflict",instance="a:8080",reason="future"}
        values: 7x90
    alert_rule_test:
      - alertname: SpilloverRecordsRejected
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, reason: future}
            exp_annotations:
              summary: Input was rejected
              description: spillover-conflict rejected about 7 messages as future in the last hour.
              runbook: monitoring/runbook.md#spilloverrecordsrejected
      - {alertname: SpilloverRecordsRejected, eval_time: 80m, exp_alerts: []}
