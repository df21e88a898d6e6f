package io.spillover.streams;

import io.spillover.study.Study;
import io.spillover.study.Words;
import io.spillover.study.job.Sheet;
import java.time.Duration;
import java.util.Map;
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

  public static Topic of(Sheet.Kind kind) {
    return valueOf(kind.name());
  }

  public String in(Study study) {
    return study.name() + "." + Words.of(this);
  }

  /** The settings that the topic is created with. */
  Map<String, String> config() {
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
