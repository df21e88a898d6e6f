package io.spillover.streams.client;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The Kafka properties that the guarantees rest on, which a user's file cannot change. Kafka
 * Streams lets a prefixed key, such as {@code producer.acks}, override the plain one, so they are
 * removed under every prefix.
 */
public final class ReservedSettings {
  private static final String ANY_CLIENT =
      "((main\\.|restore\\.|global\\.)?consumer|producer|admin)\\.";
  private static final String NO_VALUE = "(?!)";

  private static final String SKIPS_INPUT = "messages could be skipped";
  private static final String EXACTLY_ONCE = "messages could be lost or counted twice";
  private static final String LOSES_STATE = "the internal topics could lose data";

  private static final List<Rule> RULES =
      List.of(
          client("auto.offset.reset", "earliest", SKIPS_INPUT),
          client("enable.auto.commit", "false", SKIPS_INPUT),
          client(
              "(default.)?(deserialization|production|processing).exception.handler",
              "org\\.apache\\.kafka\\.streams\\.errors\\.(LogAndFail|DefaultProduction)\\w+",
              SKIPS_INPUT),
          client(
              "errors.dead.letter.queue.topic.name",
              NO_VALUE,
              "bad input goes to the rejects topic"),
          client("isolation.level", "read_committed", "aborted transactions would be read"),
          client("check.crcs", "true", "corrupt messages would be read"),
          client("processing.guarantee", "exactly_once_v2", EXACTLY_ONCE),
          client("acks", "all|-1", EXACTLY_ONCE),
          client("enable.idempotence", "true", EXACTLY_ONCE),
          // With other values of these two, a producer cannot be idempotent.
          client("retries", "[1-9]\\d*", EXACTLY_ONCE),
          client("max.in.flight.requests.per.connection", "[1-5]", EXACTLY_ONCE),
          client("transactional.id", NO_VALUE, "each stream thread has its own"),
          client("transaction.two.phase.commit.enable", "false", "transactions must time out"),
          client("application.id|group.id", NO_VALUE, "the group takes the study's name"),
          client("group.protocol", "classic", "instances rejoin by the classic protocol"),
          client(
              "group.remote.assignor|partition.assignment.strategy",
              NO_VALUE,
              "Kafka Streams assigns the partitions"),
          client("state.dir", NO_VALUE, "the stores are under --data-dir"),
          client(
              "(key|value).(de)?serializer|default.(key|value).serde",
              NO_VALUE,
              "--input-format and --output-format set the encoding"),
          client("default.timestamp.extractor", NO_VALUE, "a message's own timestamp orders it"),
          client("partitioner.class", NO_VALUE, "a key's messages must stay in order"),
          client("partitioner.ignore.keys", "false", "a key's messages must stay in order"),
          client("allow.auto.create.topics", "false", "a lost topic would come back empty"),
          client("topology.optimization", "none", "the stored data depend on the topology"),
          client("enable.metrics.push", "false", "reading one of Kafka's gauges can crash the JVM"),
          client("(internal.|__)\\S+", NO_VALUE, "it is internal to Kafka"),
          new Rule(
              ANY_CLIENT + "bootstrap\\.(servers|controllers)",
              NO_VALUE,
              "all clients must use the same cluster"),
          topic("cleanup.policy", NO_VALUE),
          topic("retention.(ms|bytes)", "-1"),
          // A store that is restored late must still find the tombstones.
          topic("delete.retention.ms", "86400000|[1-9]\\d{8,}"),
          topic("message.timestamp.\\S+", "CreateTime"),
          topic("unclean.leader.election.enable", "false"));

  /** {@code harmless} matches the values that change nothing, which pass without a warning. */
  private record Rule(Pattern keys, Pattern harmless, String reason) {
    Rule(String keys, String harmless, String reason) {
      this(Pattern.compile(keys), Pattern.compile(harmless), reason);
    }

    boolean forbids(String key, String value) {
      return keys.matcher(key).matches() && !harmless.matcher(value).matches();
    }
  }

  private ReservedSettings() {}

  /** The settings that may be used. Each of the others gets a warning that names its key. */
  public static Map<String, String> removeFrom(
      Map<String, String> settings, Consumer<String> warnings) {
    Map<String, String> allowed = new TreeMap<>();
    new TreeMap<>(settings)
        .forEach(
            (key, value) -> {
              Optional<Rule> broken =
                  RULES.stream().filter(rule -> rule.forbids(key, value)).findFirst();
              if (broken.isPresent()) {
                warnings.accept(
                    key
                        + " in --kafka-config is ignored, because "
                        + broken.get().reason()
                        + "; remove it");
              } else {
                allowed.put(key, value);
              }
            });
    return Map.copyOf(allowed);
  }

  /** In {@code keys}, here and in {@link #topic}, a dot stands for itself. */
  private static Rule client(String keys, String harmless, String reason) {
    return new Rule("(" + ANY_CLIENT + ")?(" + keys.replace(".", "\\.") + ")", harmless, reason);
  }

  private static Rule topic(String keys, String harmless) {
    return new Rule(("topic." + keys).replace(".", "\\."), harmless, LOSES_STATE);
  }
}
