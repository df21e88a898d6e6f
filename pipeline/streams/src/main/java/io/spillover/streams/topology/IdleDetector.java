package io.spillover.streams.topology;

import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.InputMessages;
import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.stage.StageContext;
import io.spillover.study.table.TableCatalog;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides when a series has been idle: all input partitions must have been quiet at the same time.
 * One ledger partition does it for all. Reports are repeated, so nothing here needs storing.
 */
final class IdleDetector {
  private final StageContext stage;
  private final int inputPartitions;
  private final Map<String, Map<Integer, StageMessage.IdleReport>> reports = new HashMap<>();
  private final Map<String, Long> sent = new HashMap<>();

  IdleDetector(StageContext stage, int inputPartitions) {
    this.stage = stage;
    this.inputPartitions = inputPartitions;
  }

  void accept(StageMessage.IdleReport report) {
    Map<Integer, StageMessage.IdleReport> all =
        reports.computeIfAbsent(report.series(), series -> new HashMap<>());
    all.put(report.upstream(), report);
    long lastRecord =
        all.values().stream().mapToLong(StageMessage.IdleReport::lastRecord).max().orElseThrow();
    long watermark =
        all.values().stream().mapToLong(StageMessage.IdleReport::watermark).min().orElseThrow();
    if (all.size() == inputPartitions
        && watermark >= lastRecord
        && watermark > sent.getOrDefault(report.series(), TableCatalog.NO_WATERMARK)) {
      sent.put(report.series(), watermark);
      stage.send(
          new Destination(Topic.INPUT, 0, report.series()),
          Wire.encode(InputMessages.watermark(report.series(), watermark, false)));
    }
  }
}
