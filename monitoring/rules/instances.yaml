# Is each instance there, at work, and within its disk and heap?
groups:
  - name: spillover-instances
    rules:
      - alert: SpilloverTargetsMissing
        expr: absent(up{job=~"spillover.*"})
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Prometheus knows no Spillover instance
          description: No job whose name starts with spillover has a target, so no other rule can fire.
          runbook: monitoring/runbook.md#spillovertargetsmissing

      # Service discovery drops the pods that are gone, and their other alerts clear with them.
      - alert: SpilloverStudyMissing
        expr: |
          count by (job) (count_over_time(up{job=~"spillover.*"}[2w]))
          unless count by (job) (up{job=~"spillover.*"})
          and on () count(up{job=~"spillover.*"})
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: A study has lost all its targets
          description: '{{ $labels.job }} had targets in the last two weeks and has none now, so no other rule can fire for it.'
          runbook: monitoring/runbook.md#spilloverstudymissing

      - alert: SpilloverStudyDown
        expr: |
          count by (job) (up{job=~"spillover.*"})
          unless max by (job) (spillover_ready) == 1
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: No instance of a study is at work
          description: '{{ $labels.job }} has had no ready instance for 10 minutes; input waits in Kafka.'
          runbook: monitoring/runbook.md#spilloverstudydown

      - alert: SpilloverInstanceDown
        expr: up{job=~"spillover.*"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: An instance cannot be scraped
          description: '{{ $labels.instance }} of {{ $labels.job }} has not answered for 5 minutes.'
          runbook: monitoring/runbook.md#spilloverinstancedown

      - alert: SpilloverInstanceUnhealthy
        expr: spillover_live == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: An instance has stopped working
          description: '{{ $labels.instance }} of {{ $labels.job }} still answers, but its pipeline has died.'
          runbook: monitoring/runbook.md#spilloverinstanceunhealthy

      - alert: SpilloverInstanceNotReady
        expr: spillover_ready == 0 and spillover_live == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: An instance is live but not at work
          description: '{{ $labels.instance }} of {{ $labels.job }} has been starting, restoring or rebalancing for 15 minutes.'
          runbook: monitoring/runbook.md#spilloverinstancenotready

      - alert: SpilloverInstanceRestarting
        expr: changes(process_start_time_seconds{job=~"spillover.*"}[30m]) >= 3
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: An instance keeps restarting
          description: '{{ $labels.instance }} of {{ $labels.job }} has restarted {{ $value }} times in 30 minutes.'
          runbook: monitoring/runbook.md#spilloverinstancerestarting

      # Four times the default of --min-free-disk.
      - alert: SpilloverDiskNearlyFull
        expr: spillover_disk_free_bytes < 2 ^ 30
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: An instance's data directory is nearly full
          description: '{{ $labels.instance }} of {{ $labels.job }} has {{ $value | humanize1024 }}B free, and stops at --min-free-disk.'
          runbook: monitoring/runbook.md#spilloverdisknearlyfull

      - alert: SpilloverDiskFillingUp
        expr: |
          spillover_disk_free_bytes / spillover_disk_total_bytes < 0.25
          and predict_linear(spillover_disk_free_bytes[6h], 24 * 3600) < 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: An instance's data directory will be full within a day
          description: '{{ $labels.instance }} of {{ $labels.job }} has {{ $value | humanizePercentage }} of its disk free, and falling.'
          runbook: monitoring/runbook.md#spilloverdiskfillingup

      # A pool without a bound of its own reports -1.
      - alert: SpilloverHeapNearlyFull
        expr: |
          sum by (job, instance) (jvm_memory_used_after_last_gc_bytes{job=~"spillover.*",area="heap"})
          / sum by (job, instance) (jvm_memory_max_bytes{job=~"spillover.*",area="heap"} > 0)
          > 0.9
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: An instance's heap is nearly full
          description: '{{ $labels.instance }} of {{ $labels.job }} keeps {{ $value | humanizePercentage }} of its heap after a collection.'
          runbook: monitoring/runbook.md#spilloverheapnearlyfull
