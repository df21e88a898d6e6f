package io.spillover.streams;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Wire;
import io.spillover.study.Words;
import io.spillover.study.result.ResultKind;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.kafka.common.config.TopicConfig;

/**
 * A topic that users see, named {@code STUDY.suffix}. Each {@link ResultKind} has one, beside the
 * constants here. There is one instance for each, so they compare with {@code ==}.
 */
public final class Topic {
  /**
   * The input is what a rebuild starts from, a reject must not vanish unseen, and the history is
   * for audits.
   */
  private static final Map<String, String> KEPT_FOR_EVER =
      Map.of(
          TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE,
          TopicConfig.RETENTION_MS_CONFIG, "-1",
          TopicConfig.RETENTION_BYTES_CONFIG, "-1",
          TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "CreateTime");

  /** Only closed segments are compacted, so they are kept small. */
  private static final Map<String, String> COMPACTED =
      Map.of(
          TopicConfig.CLEANUP_POLICY_CONFIG,
          TopicConfig.CLEANUP_POLICY_COMPACT,
          TopicConfig.SEGMENT_BYTES_CONFIG,
          Integer.toString(64 << 20));

  /** A consumer that was away for weeks still sees each change of an alert. */
  private static final Map<String, String> COMPACTED_LATE =
      Map.of(
          TopicConfig.CLEANUP_POLICY_CONFIG,
          TopicConfig.CLEANUP_POLICY_COMPACT,
          TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG,
          Long.toString(Duration.ofDays(30).toMillis()));

  public static final Topic INPUT =
      new Topic(
          "input",
          KEPT_FOR_EVER,
          "UnitRecord",
          "DyadRecord",
          "CategoryRecord",
          "Watermark",
          "Probe",
          "SourceMessage");
  public static final Topic REFITS = new Topic("refits", COMPACTED, "Refit");
  public static final Topic IMPACTS = new Topic("impacts", COMPACTED, "Impacts");
  public static final Topic HISTORY = new Topic("history", KEPT_FOR_EVER, "Revision");
  public static final Topic WARNINGS = new Topic("warnings", COMPACTED, "WarningList");
  public static final Topic ALERTS = new Topic("alerts", COMPACTED_LATE, "Alert");
  public static final Topic REJECTS = new Topic("rejects", KEPT_FOR_EVER, "Reject");
  public static final Topic STATUS = new Topic("status", COMPACTED, "Layout", "Progress");

  private static final Map<String, Topic> BY_SUFFIX = new LinkedHashMap<>();

  static {
    Stream.of(
            Stream.of(INPUT, REFITS, IMPACTS, HISTORY, WARNINGS),
            Stream.of(ResultKind.values())
                .map(kind -> new Topic(Words.of(kind), COMPACTED, kind.schema())),
            Stream.of(ALERTS, REJECTS, STATUS))
        .flatMap(topics -> topics)
        .forEach(topic -> BY_SUFFIX.put(topic.suffix, topic));
  }

  private final String suffix;
  private final Map<String, String> config;
  private final List<Schema> schemas;

  private Topic(String suffix, Map<String, String> config, String... schemaNames) {
    this.suffix = suffix;
    this.config = config;
    schemas = Stream.of(schemaNames).map(Topic::schema).toList();
  }

  public static List<Topic> all() {
    return List.copyOf(BY_SUFFIX.values());
  }

  public static Topic of(ResultKind kind) {
    return named(Words.of(kind));
  }

  /** The topic with this whole name, or with this suffix in either case. */
  public static Topic named(String name) {
    String suffix = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    return requireNonNull(BY_SUFFIX.get(suffix), name);
  }

  public String suffix() {
    return suffix;
  }

  /** Its whole name for a study. */
  public String in(Study study) {
    return study.name() + "." + suffix;
  }

  /** The kind of result that it holds; not for one of the constants. */
  public ResultKind kind() {
    return Words.constant(ResultKind.class, suffix);
  }

  /** The schemas of the messages that it holds. */
  public List<Schema> schemas() {
    return schemas;
  }

  /** The settings that the topic is created with. */
  public Map<String, String> config() {
    return config;
  }

  /** The form in which stores name it. */
  @Override
  public String toString() {
    return suffix.toUpperCase(Locale.ROOT);
  }

  private static Schema schema(String name) {
    try {
      // Wire declares the generated classes trusted, which Avro asks before it instantiates one.
      Class<?> wire = Class.forName(Wire.class.getName());
      return SpecificData.get().getSchema(Class.forName(wire.getPackageName() + "." + name));
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("schemas/avro lacks " + name + ".avsc", e);
    }
  }
}
