rule_files: [../rules/feeds.yaml]
evaluation_interval: 5m
tests:
  - name: SpilloverFeedStopped fires when records stop after two days
    interval: 5m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+10x576 5760x320
    alert_rule_test:
      - alertname: SpilloverFeedStopped
        eval_time: 74h
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: A daily feed has stopped
              description: incidents of spillover-conflict has had no record for a day or more, after daily records.
              runbook: monitoring/runbook.md#spilloverfeedstopped
  - name: SpilloverFeedStopped is quiet when records go on
    interval: 5m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+10x900
    alert_rule_test:
      - {alertname: SpilloverFeedStopped, eval_time: 74h, exp_alerts: []}
  - name: SpilloverFeedStopped is quiet when a file was sent once
    interval: 5m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0x400 5000x500
    alert_rule_test:
      - {alertname: SpilloverFeedStopped, eval_time: 74h, exp_alerts: []}
  - name: SpilloverFeedStopped is quiet when its metric is missing
    interval: 5m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x900
    alert_rule_test:
      - {alertname: SpilloverFeedStopped, eval_time: 74h, exp_alerts: []}

  - name: SpilloverWatermarkStalled fires when the lag grows with the clock
    interval: 5m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+10x600
      - series: spillover_watermark_lag_seconds{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+300x600
    alert_rule_test:
      - alertname: SpilloverWatermarkStalled
        eval_time: 50h
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: Records arrive but the watermark stands still
              description: The watermark of incidents in spillover-conflict has not moved for two days, so its results stay provisional.
              runbook: monitoring/runbook.md#spilloverwatermarkstalled
  - name: SpilloverWatermarkStalled is quiet when the watermark follows the clock
    interval: 5m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+10x600
      - series: spillover_watermark_lag_seconds{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 3600x600
    alert_rule_test:
      - {alertname: SpilloverWatermarkStalled, eval_time: 50h, exp_alerts: []}
  - name: SpilloverWatermarkStalled is quiet when nothing is sent
    interval: 5m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 10x600
      - series: spillover_watermark_lag_seconds{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+300x600
    alert_rule_test:
      - {alertname: SpilloverWatermarkStalled, eval_time: 50h, exp_alerts: []}
  - name: SpilloverWatermarkStalled is quiet when its metric is missing
    interval: 5m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+10x600
    alert_rule_test:
      - {alertname: SpilloverWatermarkStalled, eval_time: 50h, exp_alerts: []}

  - name: SpilloverFeedStopped lasts for weeks and through a restart, until a record comes
    interval: 30m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+10x144 1440x143 stale _x5 0x800 1+1x10
    alert_rule_test:
      - alertname: SpilloverFeedStopped
        eval_time: 146h
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: A daily feed has stopped
              description: incidents of spillover-conflict has had no record for a day or more, after daily records.
              runbook: monitoring/runbook.md#spilloverfeedstopped
      - alertname: SpilloverFeedStopped
        eval_time: 150h
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: A daily feed has stopped
              description: incidents of spillover-conflict has had no record for a day or more, after daily records.
              runbook: monitoring/runbook.md#spilloverfeedstopped
      - alertname: SpilloverFeedStopped
        eval_time: 540h
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: A daily feed has stopped
              description: incidents of spillover-conflict has had no record for a day or more, after daily records.
              runbook: monitoring/runbook.md#spilloverfeedstopped
      - {alertname: SpilloverFeedStopped, eval_time: 551h, exp_alerts: []}
  - name: SpilloverFeedStopped returns when a feed sends one batch and stops again
    interval: 30m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+10x144 1440x143 1500x100
    alert_rule_test:
      - {alertname: SpilloverFeedStopped, eval_time: 150h, exp_alerts: []}
      - alertname: SpilloverFeedStopped
        eval_time: 175h
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: A daily feed has stopped
              description: incidents of spillover-conflict has had no record for a day or more, after daily records.
              runbook: monitoring/runbook.md#spilloverfeedstopped
  - name: SpilloverWatermarkStalled lasts through a restart and after the records stop, until the watermark moves
    interval: 5m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+10x600 stale _x2 0x1200
      - series: spillover_watermark_lag_seconds{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+300x600 stale _ NaN 181200+300x1000 600x100
    alert_rule_test:
      - alertname: SpilloverWatermarkStalled
        eval_time: 50h15m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: Records arrive but the watermark stands still
              description: The watermark of incidents in spillover-conflict has not moved for two days, so its results stay provisional.
              runbook: monitoring/runbook.md#spilloverwatermarkstalled
      - alertname: SpilloverWatermarkStalled
        eval_time: 98h15m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: Records arrive but the watermark stands still
              description: The watermark of incidents in spillover-conflict has not moved for two days, so its results stay provisional.
              runbook: monitoring/runbook.md#spilloverwatermarkstalled
      - alertname: SpilloverWatermarkStalled
        eval_time: 130h
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: Records arrive but the watermark stands still
              description: The watermark of incidents in spillover-conflict has not moved for two days, so its results stay provisional.
              runbook: monitoring/runbook.md#spilloverwatermarkstalled
      - {alertname: SpilloverWatermarkStalled, eval_time: 136h, exp_alerts: []}
  - name: SpilloverWatermarkStalled fires when there has never been a watermark
    interval: 5m
    input_series:
      - series: spillover_records_in_total{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: 0+10x600
      - series: spillover_watermark_lag_seconds{job="spillover-conflict",instance="a:8080",series="incidents"}
        values: NaN+0x600
    alert_rule_test:
      - alertname: SpilloverWatermarkStalled
        eval_time: 50h
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: incidents}
            exp_annotations:
              summary: Records arrive but the watermark stands still
              description: The watermark of incidents in spillover-conflict has not moved for two days, so its results stay provisional.
              runbook: monitoring/runbook.md#spilloverwatermarkstalled

  - name: SpilloverSourceBehind fires for a lag that lasts
    interval: 1m
    input_series:
      - series: spillover_source_lag{job="spillover-conflict",instance="a:8080",series="events",topic="events.raw"}
        values: 50000x30
    alert_rule_test:
      - alertname: SpilloverSourceBehind
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: events, topic: events.raw}
            exp_annotations:
              summary: A series is far behind its topic, or cannot read it
              description: events of spillover-conflict has been far behind events.raw, or unable to read it, for 15 minutes.
              runbook: monitoring/runbook.md#spilloversourcebehind
  - name: SpilloverSourceBehind fires for a topic that cannot be read
    interval: 1m
    input_series:
      - series: spillover_source_lag{job="spillover-conflict",instance="a:8080",series="events",topic="events.raw"}
        values: NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN
    alert_rule_test:
      - alertname: SpilloverSourceBehind
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: spillover-conflict, series: events, topic: events.raw}
            exp_annotations:
              summary: A series is far behind its topic, or cannot read it
              description: events of spillover-conflict has been far behind events.raw, or unable to read it, for 15 minutes.
              runbook: monitoring/runbook.md#spilloversourcebehind
  - name: SpilloverSourceBehind is quiet once a backlog has been read
    interval: 1m
    input_series:
      - series: spillover_source_lag{job="spillover-conflict",instance="a:8080",series="events",topic="events.raw"}
        values: 900000x10 40x20
    alert_rule_test:
      - {alertname: SpilloverSourceBehind, eval_time: 20m, exp_alerts: []}
  - name: SpilloverSourceBehind is quiet when its metric is missing
    interval: 1m
    input_series:
      - series: up{job="spillover-conflict",instance="a:8080"}
        values: 1x30
    alert_rule_test:
      - {alertname: SpilloverSourceBehind, eval_time: 20m, exp_alerts: []}
