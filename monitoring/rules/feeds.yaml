# Does input arrive? These suit feeds that send daily; lengthen the spans for slower ones.
groups:
  - name: spillover-feeds
    interval: 5m
    rules:
      # Only a series that was fed daily is expected to be, so tables that are sent once stay quiet.
      # Once the alert has fired, it is its own evidence of that, so it lasts until a record comes.
      - alert: SpilloverFeedStopped
        expr: |
          sum by (job, series) (increase(spillover_records_in_total[1d])) == 0
          and (
            sum by (job, series) (increase(spillover_records_in_total[1d] offset 1d)) > 0
            and sum by (job, series) (increase(spillover_records_in_total[1d] offset 2d)) > 0
            or max by (job, series) (max_over_time(ALERTS{alertname="SpilloverFeedStopped",alertstate="firing"}[2w]))
          )
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: A daily feed has stopped
          description: '{{ $labels.series }} of {{ $labels.job }} has had no record for a day or more, after daily records.'
          runbook: monitoring/runbook.md#spilloverfeedstopped

      # A watermark that stands still falls behind by as much as the clock advances. The hour bridges a restart.
      # A series that has had no watermark has only NaN, the one value that differs from itself.
      - alert: SpilloverWatermarkStalled
        expr: |
          (
            max by (job, series) (max_over_time(spillover_watermark_lag_seconds[1h]))
            - max by (job, series) (max_over_time(spillover_watermark_lag_seconds[1h] offset 2d))
            > 47 * 3600
            or max by (job, series) (max_over_time(spillover_watermark_lag_seconds[2d]))
            != max by (job, series) (max_over_time(spillover_watermark_lag_seconds[2d]))
          )
          and (
            sum by (job, series) (increase(spillover_records_in_total[1d])) > 0
            and sum by (job, series) (increase(spillover_records_in_total[1d] offset 1d)) > 0
            or max by (job, series) (max_over_time(ALERTS{alertname="SpilloverWatermarkStalled",alertstate="firing"}[2w]))
          )
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: Records arrive but the watermark stands still
          description: The watermark of {{ $labels.series }} in {{ $labels.job }} has not moved for two days, so its results stay provisional.
          runbook: monitoring/runbook.md#spilloverwatermarkstalled

      # The lag is NaN, the one value that differs from itself, while the topic cannot be read.
      - alert: SpilloverSourceBehind
        expr: |
          min by (job, series, topic) (spillover_source_lag) > 10000
          or min by (job, series, topic) (spillover_source_lag) != min by (job, series, topic) (spillover_source_lag)
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: A series is far behind its topic, or cannot read it
          description: '{{ $labels.series }} of {{ $labels.job }} has been far behind {{ $labels.topic }}, or unable to read it, for 15 minutes.'
          runbook: monitoring/runbook.md#spilloversourcebehind
