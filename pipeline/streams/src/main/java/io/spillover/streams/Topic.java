package io.spillover.streams;

import io.spillover.schemas.Alert;
import io.spillover.schemas.CellBlock;
import io.spillover.schemas.DrawBlock;
import io.spillover.schemas.DyadRecord;
import io.spillover.schemas.ForecastBlock;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Layout;
import io.spillover.schemas.MoranBlock;
import io.spillover.schemas.Probe;
import io.spillover.schemas.Progress;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Reject;
import io.spillover.schemas.ScenarioBlock;
import io.spillover.schemas.ScoreBlock;
import io.spillover.schemas.SummaryBlock;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.study.Words;
import io.spillover.study.result.ResultTable;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.TopicConfig;

/** The topics that users see, each named {@code STUDY.suffix}. */
public enum Topic {
  INPUT,
  TABLES,
  LAGS,
  REFITS,
  IMPACTS,
  PREDICTIONS,
  SCENARIOS,
  MORAN,
  FORECASTS,
  SCORES,
  SUMMARIES,
  DRAWS,
  ALERTS,
  REJECTS,
  STATUS;

  public static Topic of(ResultTable.Kind kind) {
    return valueOf(kind.name());
  }

  public String in(Study study) {
    return study.name() + "." + Words.of(this);
  }

  /** The topic with this whole name. */
  public static Topic named(String name) {
    return Words.constant(Topic.class, name.substring(name.lastIndexOf('.') + 1));
  }

  /** Of the messages that it holds. */
  public List<Schema> schemas() {
    return switch (this) {
      case INPUT ->
          List.of(
              UnitRecord.getClassSchema(),
              DyadRecord.getClassSchema(),
              Watermark.getClassSchema(),
              Probe.getClassSchema());
      case STATUS -> List.of(Layout.getClassSchema(), Progress.getClassSchema());
      case TABLES, LAGS, PREDICTIONS -> List.of(CellBlock.getClassSchema());
      case REFITS -> List.of(Refit.getClassSchema());
      case IMPACTS -> List.of(Impacts.getClassSchema());
      case SCENARIOS -> List.of(ScenarioBlock.getClassSchema());
      case MORAN -> List.of(MoranBlock.getClassSchema());
      case FORECASTS -> List.of(ForecastBlock.getClassSchema());
      case SCORES -> List.of(ScoreBlock.getClassSchema());
      case SUMMARIES -> List.of(SummaryBlock.getClassSchema());
      case DRAWS -> List.of(DrawBlock.getClassSchema());
      case ALERTS -> List.of(Alert.getClassSchema());
      case REJECTS -> List.of(Reject.getClassSchema());
    };
  }

  /** The settings that the topic is created with. */
  public Map<String, String> config() {
    return switch (this) {
      // The input is what a rebuild starts from, and a reject must not vanish unseen.
      case INPUT, REJECTS ->
          Map.of(
              TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE,
              TopicConfig.RETENTION_MS_CONFIG, "-1",
              TopicConfig.RETENTION_BYTES_CONFIG, "-1",
              TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "CreateTime");
      // A consumer that was away for weeks still sees each change of an alert.
      case ALERTS ->
          Map.of(
              TopicConfig.CLEANUP_POLICY_CONFIG,
              TopicConfig.CLEANUP_POLICY_COMPACT,
              TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG,
              Long.toString(Duration.ofDays(30).toMillis()));
      // Only closed segments are compacted, so they are kept small.
      default ->
          Map.of(
              TopicConfig.CLEANUP_POLICY_CONFIG,
              TopicConfig.CLEANUP_POLICY_COMPACT,
              TopicConfig.SEGMENT_BYTES_CONFIG,
              Integer.toString(64 << 20));
    };
  }
}
