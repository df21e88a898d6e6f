package io.spillover.streams;

import io.spillover.schemas.Wire;
import io.spillover.study.table.Catalog;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides when a series has been idle: all input partitions must have been quiet at the same time.
 * One ledger partition does it for all. Reports are repeated, so nothing here needs storing.
 */
final class Lulls {
  private final Stage stage;
  private final int inputPartitions;
  private final Map<String, Map<Integer, Message.Lull>> reports = new HashMap<>();
  private final Map<String, Long> sent = new HashMap<>();

  Lulls(Stage stage, int inputPartitions) {
    this.stage = stage;
    this.inputPartitions = inputPartitions;
  }

  void accept(Message.Lull lull) {
    Map<Integer, Message.Lull> all =
        reports.computeIfAbsent(lull.series(), series -> new HashMap<>());
    all.put(lull.upstream(), lull);
    long lastRecord = all.values().stream().mapToLong(Message.Lull::lastRecord).max().orElseThrow();
    long watermark = all.values().stream().mapToLong(Message.Lull::watermark).min().orElseThrow();
    if (all.size() == inputPartitions
        && watermark >= lastRecord
        && watermark > sent.getOrDefault(lull.series(), Catalog.NO_WATERMARK)) {
      sent.put(lull.series(), watermark);
      stage.send(
          new Route(Topic.INPUT, 0, lull.series()),
          Wire.encode(InputMessages.watermark(lull.series(), watermark, false)));
    }
  }
}
