rule_files: [../rules/instances.yaml]
evaluation_interval: 1m
tests:
  - name: SpilloverTargetsMissing fires when the last target goes away
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1 1 stale
    alert_rule_test:
      - alertname: SpilloverTargetsMissing
        eval_time: 20m
        exp_alerts: &SpilloverTargetsMissing
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Prometheus knows no Spillover instance
              description: No job whose name starts with spillover has a target, so no other rule can fire.
              runbook: monitoring/runbook.md#spillovertargetsmissing
  - name: SpilloverTargetsMissing is quiet when a target is there, though down
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 0x30
    alert_rule_test:
      - {alertname: SpilloverTargetsMissing, eval_time: 20m, exp_alerts: []}
  - name: SpilloverTargetsMissing fires when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="node",instance="a:9100"}
        values: 1x30
    alert_rule_test:
      - {alertname: SpilloverTargetsMissing, eval_time: 20m, exp_alerts: *SpilloverTargetsMissing}

  - name: SpilloverStudyDown fires when one instance is down and the other not ready
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 0x20
      - series: up{job="spillover-conflict",instance="b:8080"}
        values: 1x20
      - series: spillover_ready{job="spillover-conflict",instance="b:8080"}
        values: 0x20
    alert_rule_test:
      - alertname: SpilloverStudyDown
        eval_time: 15m
        exp_alerts: &SpilloverStudyDown
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: No instance of a study is at work
              description: spillover-conflict has had no ready instance for 10 minutes; input waits in Kafka.
              runbook: monitoring/runbook.md#spilloverstudydown
  - name: SpilloverStudyDown is quiet when one of two is ready
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 0x20
      - series: up{job="spillover-conflict",instance="b:8080"}
        values: 1x20
      - series: spillover_ready{job="spillover-conflict",instance="b:8080"}
        values: 1x20
    alert_rule_test:
      - {alertname: SpilloverStudyDown, eval_time: 15m, exp_alerts: []}
  - name: SpilloverStudyDown is quiet when a restart takes five minutes
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
      - series: spillover_ready{job="spillover-conflict",instance="a:8080"}
        values: 1x9 0x4 1x5
    alert_rule_test:
      - {alertname: SpilloverStudyDown, eval_time: 15m, exp_alerts: []}
  - name: SpilloverStudyDown fires when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverStudyDown, eval_time: 15m, exp_alerts: *SpilloverStudyDown}

  - name: SpilloverInstanceDown fires when it stops answering
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1 1 0x10
      - series: up{job="spillover-conflict",instance="b:8080"}
        values: 1x12
    alert_rule_test:
      - alertname: SpilloverInstanceDown
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, instance: "a:8080"}
            exp_annotations:
              summary: An instance cannot be scraped
              description: a:8080 of spillover-conflict has not answered for 5 minutes.
              runbook: monitoring/runbook.md#spilloverinstancedown
  - name: SpilloverInstanceDown is quiet when it is down for three minutes
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x7 0 0 0
    alert_rule_test:
      - {alertname: SpilloverInstanceDown, eval_time: 10m, exp_alerts: []}
  - name: SpilloverInstanceDown is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="node",instance="a:9100"}
        values: 0x30
    alert_rule_test:
      - {alertname: SpilloverInstanceDown, eval_time: 10m, exp_alerts: []}

  - name: SpilloverInstanceUnhealthy fires when health turns red
    interval: 1m
    input_series:
      - series: spillover_live{job="spillover-conflict",instance="a:8080"}
        values: 1 1 0x5
    alert_rule_test:
      - alertname: SpilloverInstanceUnhealthy
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict, instance: "a:8080"}
            exp_annotations:
              summary: An instance has stopped working
              description: a:8080 of spillover-conflict still answers, but its pipeline has died.
              runbook: monitoring/runbook.md#spilloverinstanceunhealthy
  - name: SpilloverInstanceUnhealthy is quiet when it is live
    interval: 1m
    input_series:
      - series: spillover_live{job="spillover-conflict",instance="a:8080"}
        values: 1x6
    alert_rule_test:
      - {alertname: SpilloverInstanceUnhealthy, eval_time: 5m, exp_alerts: []}
  - name: SpilloverInstanceUnhealthy is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverInstanceUnhealthy, eval_time: 5m, exp_alerts: []}

  - name: SpilloverInstanceNotReady fires when a restore does not end
    interval: 1m
    input_series:
      - series: spillover_ready{job="spillover-conflict",instance="a:8080"}
        values: 0x20
      - series: spillover_live{job="spillover-conflict",instance="a:8080"}
        values: 1x20
    alert_rule_test:
      - alertname: SpilloverInstanceNotReady
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, instance: "a:8080"}
            exp_annotations:
              summary: An instance is live but not at work
              description: a:8080 of spillover-conflict has been starting, restoring or rebalancing for 15 minutes.
              runbook: monitoring/runbook.md#spilloverinstancenotready
  - name: SpilloverInstanceNotReady is quiet when it restores for ten minutes
    interval: 1m
    input_series:
      - series: spillover_ready{job="spillover-conflict",instance="a:8080"}
        values: 1x10 0x9
      - series: spillover_live{job="spillover-conflict",instance="a:8080"}
        values: 1x20
    alert_rule_test:
      - {alertname: SpilloverInstanceNotReady, eval_time: 20m, exp_alerts: []}
  - name: SpilloverInstanceNotReady is quiet when it is dead, which has its own alert
    interval: 1m
    input_series:
      - series: spillover_ready{job="spillover-conflict",instance="a:8080"}
        values: 0x20
      - series: spillover_live{job="spillover-conflict",instance="a:8080"}
        values: 0x20
    alert_rule_test:
      - {alertname: SpilloverInstanceNotReady, eval_time: 20m, exp_alerts: []}
  - name: SpilloverInstanceNotReady is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverInstanceNotReady, eval_time: 20m, exp_alerts: []}

  - name: SpilloverInstanceRestarting fires when it restarts every five minutes
    interval: 1m
    input_series:
      - series: process_start_time_seconds{job="spillover-conflict",instance="a:8080"}
        values: 0x4 300x4 600x4 900x15
    alert_rule_test:
      - alertname: SpilloverInstanceRestarting
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, instance: "a:8080"}
            exp_annotations:
              summary: An instance keeps restarting
              description: a:8080 of spillover-conflict has restarted 3 times in 30 minutes.
              runbook: monitoring/runbook.md#spilloverinstancerestarting
  - name: SpilloverInstanceRestarting is quiet when it restarts once
    interval: 1m
    input_series:
      - series: process_start_time_seconds{job="spillover-conflict",instance="a:8080"}
        values: 0x4 300x25
    alert_rule_test:
      - {alertname: SpilloverInstanceRestarting, eval_time: 25m, exp_alerts: []}
  - name: SpilloverInstanceRestarting is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverInstanceRestarting, eval_time: 25m, exp_alerts: []}

  - name: SpilloverDiskNearlyFull fires when 512 MiB are left
    interval: 1m
    input_series:
      - series: spillover_disk_free_bytes{job="spillover-conflict",instance="a:8080"}
        values: 536870912x6
    alert_rule_test:
      - alertname: SpilloverDiskNearlyFull
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict, instance: "a:8080"}
            exp_annotations:
              summary: An instance's data directory is nearly full
              description: a:8080 of spillover-conflict has 512MiB free, and stops at --min-free-disk.
              runbook: monitoring/runbook.md#spilloverdisknearlyfull
  - name: SpilloverDiskNearlyFull is quiet when 2 GiB are left
    interval: 1m
    input_series:
      - series: spillover_disk_free_bytes{job="spillover-conflict",instance="a:8080"}
        values: 2147483648x6
    alert_rule_test:
      - {alertname: SpilloverDiskNearlyFull, eval_time: 5m, exp_alerts: []}
  - name: SpilloverDiskNearlyFull is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverDiskNearlyFull, eval_time: 5m, exp_alerts: []}

  - name: SpilloverDiskFillingUp fires when it loses a gigabyte in ten minutes
    interval: 1m
    input_series:
      - series: spillover_disk_free_bytes{job="spillover-conflict",instance="a:8080"}
        values: 20e9-1e8x100
      - series: spillover_disk_total_bytes{job="spillover-conflict",instance="a:8080"}
        values: 100e9x100
    alert_rule_test:
      - alertname: SpilloverDiskFillingUp
        eval_time: 100m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, instance: "a:8080"}
            exp_annotations:
              summary: An instance's data directory will be full within a day
              description: a:8080 of spillover-conflict has 10% of its disk free, and falling.
              runbook: monitoring/runbook.md#spilloverdiskfillingup
  - name: SpilloverDiskFillingUp is quiet when it is low but steady
    interval: 1m
    input_series:
      - series: spillover_disk_free_bytes{job="spillover-conflict",instance="a:8080"}
        values: 10e9x100
      - series: spillover_disk_total_bytes{job="spillover-conflict",instance="a:8080"}
        values: 100e9x100
    alert_rule_test:
      - {alertname: SpilloverDiskFillingUp, eval_time: 100m, exp_alerts: []}
  - name: SpilloverDiskFillingUp is quiet when it fills fast but is mostly free
    interval: 1m
    input_series:
      - series: spillover_disk_free_bytes{job="spillover-conflict",instance="a:8080"}
        values: 90e9-1e8x100
      - series: spillover_disk_total_bytes{job="spillover-conflict",instance="a:8080"}
        values: 100e9x100
    alert_rule_test:
      - {alertname: SpilloverDiskFillingUp, eval_time: 100m, exp_alerts: []}
  - name: SpilloverDiskFillingUp is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverDiskFillingUp, eval_time: 100m, exp_alerts: []}

  - name: SpilloverHeapNearlyFull fires when collections free little
    interval: 1m
    input_series:
      - series: jvm_memory_used_after_last_gc_bytes{job="spillover-conflict",instance="a:8080",area="heap",id="G1 Old Gen"}
        values: 950x20
      - series: jvm_memory_max_bytes{job="spillover-conflict",instance="a:8080",area="heap",id="G1 Old Gen"}
        values: 1000x20
      - series: jvm_memory_max_bytes{job="spillover-conflict",instance="a:8080",area="heap",id="G1 Eden Space"}
        values: -1x20
    alert_rule_test:
      - alertname: SpilloverHeapNearlyFull
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, instance: "a:8080"}
            exp_annotations:
              summary: An instance's heap is nearly full
              description: a:8080 of spillover-conflict keeps 95% of its heap after a collection.
              runbook: monitoring/runbook.md#spilloverheapnearlyfull
  - name: SpilloverHeapNearlyFull is quiet when one large fit passes
    interval: 1m
    input_series:
      - series: jvm_memory_used_after_last_gc_bytes{job="spillover-conflict",instance="a:8080",area="heap",id="G1 Old Gen"}
        values: 400x14 950x5
      - series: jvm_memory_max_bytes{job="spillover-conflict",instance="a:8080",area="heap",id="G1 Old Gen"}
        values: 1000x20
      - series: jvm_memory_max_bytes{job="spillover-conflict",instance="a:8080",area="heap",id="G1 Eden Space"}
        values: -1x20
    alert_rule_test:
      - {alertname: SpilloverHeapNearlyFull, eval_time: 20m, exp_alerts: []}
  - name: SpilloverHeapNearlyFull is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x400
    alert_rule_test:
      - {alertname: SpilloverHeapNearlyFull, eval_time: 20m, exp_alerts: []}

  - name: SpilloverStudyMissing fires when one of two studies is gone
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x5 stale
      - series: up{job="spillover-trade",instance="b:8080"}
        values: 1x200
    alert_rule_test:
      - alertname: SpilloverStudyMissing
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: A study has lost all its targets
              description: spillover-conflict had targets in the last two weeks and has none now, so no other rule can fire for it.
              runbook: monitoring/runbook.md#spilloverstudymissing
      - alertname: SpilloverStudyMissing
        eval_time: 3h
        exp_alerts:
          - exp_labels: {severity: critical, job: spillover-conflict}
            exp_annotations:
              summary: A study has lost all its targets
              description: spillover-conflict had targets in the last two weeks and has none now, so no other rule can fire for it.
              runbook: monitoring/runbook.md#spilloverstudymissing
  - name: SpilloverStudyMissing is quiet while both have targets
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x60
      - series: up{job="spillover-trade",instance="b:8080"}
        values: 1x200
    alert_rule_test:
      - {alertname: SpilloverStudyMissing, eval_time: 30m, exp_alerts: []}
  - name: SpilloverStudyMissing is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x5 stale
    alert_rule_test:
      - {alertname: SpilloverStudyMissing, eval_time: 30m, exp_alerts: []}
