# Does input arrive? These suit feeds that send daily; lengthen the spans for slower ones.
groups:
  - name: spillover-feeds
    interval: 5m
    rules:
      # Only a series that was fed daily is expected to be, so tables that are sent once stay quiet.
      - alert: SpilloverFeedStopped
        expr: |
          sum by (job, series) (increase(spillover_records_in_total[1d])) == 0
          and sum by (job, series) (increase(spillover_records_in_total[1d] offset 1d)) > 0
          and sum by (job, series) (increase(spillover_records_in_total[1d] offset 2d)) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: A daily feed has stopped
          description: '{{ $labels.series }} of {{ $labels.job }} has had no record for a day, after records on both days before.'
          runbook: monitoring/runbook.md#spilloverfeedstopped

      # A watermark that stands still falls behind by as much as the clock advances.
      - alert: SpilloverWatermarkStalled
        expr: |
          max by (job, series) (spillover_watermark_lag_seconds)
          - max by (job, series) (spillover_watermark_lag_seconds offset 2d)
          > 0.99 * 2 * 86400
          and sum by (job, series) (increase(spillover_records_in_total[1d])) > 0
          and sum by (job, series) (increase(spillover_records_in_total[1d] offset 1d)) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: Records arrive but the watermark stands still
          description: The watermark of {{ $labels.series }} in {{ $labels.job }} has not moved for two days, so its results stay provisional.
          runbook: monitoring/runbook.md#spilloverwatermarkstalled
