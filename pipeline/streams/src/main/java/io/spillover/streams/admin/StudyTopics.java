package io.spillover.streams.admin;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Topic;
import io.spillover.streams.client.TopicReader;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates, describes and deletes a study's topics, the internal ones included. */
final class StudyTopics {
  private static final Logger LOG = LoggerFactory.getLogger(StudyTopics.class);
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  /** As Kafka Streams would create them. */
  private static final Map<String, String> CHANGELOG =
      Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);

  private static final Map<String, String> REPARTITION =
      Map.of(
          TopicConfig.CLEANUP_POLICY_CONFIG,
          TopicConfig.CLEANUP_POLICY_DELETE,
          TopicConfig.RETENTION_MS_CONFIG,
          "-1",
          TopicConfig.SEGMENT_BYTES_CONFIG,
          Integer.toString(50 << 20));

  private final Study study;
  private final Admin admin;
  private final Optional<Short> internalReplicas;

  /** By name, the settings of every topic but the manifest's. */
  private final Map<String, Map<String, String>> configs = new LinkedHashMap<>();

  /** Of the user's Kafka settings, those that Kafka Streams gives its internal topics apply. */
  StudyTopics(Study study, Admin admin, Map<String, String> settings) {
    this.study = study;
    this.admin = admin;
    internalReplicas =
        Optional.ofNullable(settings.get(StreamsConfig.REPLICATION_FACTOR_CONFIG))
            .map(StudyTopics::replicas);
    Topic.all().forEach(topic -> configs.put(topic.in(study), topic.config()));
    for (String name : internal()) {
      Map<String, String> config = new HashMap<>(isChangelog(name) ? CHANGELOG : REPARTITION);
      settings.forEach(
          (key, value) -> {
            if (key.startsWith(StreamsConfig.TOPIC_PREFIX)) {
              config.put(key.substring(StreamsConfig.TOPIC_PREFIX.length()), value);
            }
          });
      configs.put(name, config);
    }
  }

  /** All but the manifest's. */
  Set<String> names() {
    return configs.keySet();
  }

  /** The changelogs and the repartition topics. */
  List<String> internal() {
    return Stream.concat(
            InternalNames.derivedTopics(study).stream(),
            Stream.of(InternalNames.changelog(study, InternalNames.PUBLISHED)))
        .toList();
  }

  /** Every one of {@link #names}, as it is now. */
  Map<String, Manifest.KnownTopic> describe() {
    Map<String, Manifest.KnownTopic> found = new LinkedHashMap<>();
    admin
        .describeTopics(names())
        .topicNameValues()
        .forEach((name, answer) -> found.put(name, known(answer)));
    return found;
  }

  /** The same, with how far the compacted ones are trimmed. Compaction itself trims nothing. */
  Map<String, Manifest.KnownTopic> inspect() {
    Map<String, Manifest.KnownTopic> found = describe();
    List<TopicPartition> compacted = new ArrayList<>();
    found.forEach(
        (name, topic) -> {
          if (TopicConfig.CLEANUP_POLICY_COMPACT.equals(
              requireNonNull(configs.get(name)).get(TopicConfig.CLEANUP_POLICY_CONFIG))) {
            IntStream.range(0, topic.partitions())
                .forEach(index -> compacted.add(new TopicPartition(name, index)));
          }
        });
    if (!compacted.isEmpty()) {
      TopicReader.offsets(admin, compacted, OffsetSpec.earliest())
          .forEach(
              (partition, start) ->
                  found.computeIfPresent(
                      partition.topic(),
                      (name, topic) ->
                          new Manifest.KnownTopic(
                              topic.id(), topic.partitions(), topic.trimmed() + start)));
    }
    return found;
  }

  /** Creates those that do not exist, and returns all as they then are. */
  Map<String, Manifest.KnownTopic> createMissing(int inputPartitions, int partitions) {
    Map<String, Manifest.KnownTopic> found = describe();
    Set<String> byInput =
        Set.of(Topic.INPUT.in(study), InternalNames.changelog(study, InternalNames.ADMIT));
    List<NewTopic> missing =
        names().stream()
            .filter(name -> Manifest.KnownTopic.MISSING.equals(found.get(name)))
            .map(
                name ->
                    newTopic(
                        name,
                        name.equals(Topic.STATUS.in(study))
                            ? 1
                            : byInput.contains(name) ? inputPartitions : partitions,
                        requireNonNull(configs.get(name))))
            .toList();
    if (missing.isEmpty()) {
      return found;
    }
    create(missing);
    waitUntil(
        () -> !describe().containsValue(Manifest.KnownTopic.MISSING),
        "the brokers do not know the new topics yet; try again");
    return describe();
  }

  /** Returns the id of the manifest's topic, and creates it if need be. */
  String manifestTopicId() {
    return createIfMissing(InternalNames.manifestTopic(study), 1, Topic.STATUS.config()).id();
  }

  /** Returns the input topic's number of partitions, and creates it with so many if need be. */
  int createInput(int partitions) {
    return createIfMissing(Topic.INPUT.in(study), partitions, Topic.INPUT.config()).partitions();
  }

  private Manifest.KnownTopic createIfMissing(
      String name, int partitions, Map<String, String> config) {
    if (describe(name).equals(Manifest.KnownTopic.MISSING)) {
      create(List.of(newTopic(name, partitions, config)));
      waitUntil(
          () -> !describe(name).equals(Manifest.KnownTopic.MISSING),
          "the brokers do not know " + name + " yet; try again");
    }
    return describe(name);
  }

  void delete(Collection<String> obsolete) {
    for (Future<Void> deletion : admin.deleteTopics(obsolete).topicNameValues().values()) {
      try {
        Failures.await(deletion);
      } catch (UnknownTopicOrPartitionException e) {
        LOG.debug("a topic was gone already", e);
      }
    }
    waitUntil(
        () -> obsolete.stream().map(this::describe).allMatch(Manifest.KnownTopic.MISSING::equals),
        "the internal topics are not gone yet; try again");
  }

  /** False if this user may not do so. */
  boolean addPartitions(String name, int total) {
    try {
      if (describe(name).partitions() < total) {
        Failures.await(admin.createPartitions(Map.of(name, NewPartitions.increaseTo(total))).all());
        waitUntil(
            () -> describe(name).partitions() >= total,
            "the brokers do not know the new partitions yet; try again");
      }
      return true;
    } catch (AuthorizationException e) {
      return false;
    }
  }

  /** The first or the next offset of each partition of some topics. */
  Map<TopicPartition, Long> offsets(Collection<String> topics, OffsetSpec which) {
    List<TopicPartition> partitions =
        topics.stream()
            .flatMap(
                name ->
                    IntStream.range(0, describe(name).partitions())
                        .mapToObj(index -> new TopicPartition(name, index)))
            .toList();
    return partitions.isEmpty() ? Map.of() : TopicReader.offsets(admin, partitions, which);
  }

  /** A broker may have made a topic, with its own defaults, when a client first named it. */
  void checkPolicies(Collection<String> topics, boolean inputMayExpire, Consumer<String> warnings) {
    Map<ConfigResource, Config> found =
        Failures.await(
            admin.describeConfigs(topics.stream().map(StudyTopics::resource).toList()).all());
    for (String name : topics) {
      Config config = requireNonNull(found.get(resource(name)));
      String wanted = requireNonNull(configs.get(name)).get(TopicConfig.CLEANUP_POLICY_CONFIG);
      String policy = config.get(TopicConfig.CLEANUP_POLICY_CONFIG).value();
      if (!policy.equals(wanted)) {
        throw new UserError(
            "the topic %s has cleanup.policy=%s, which would lose data; set it to %s"
                .formatted(name, policy, wanted));
      }
      for (String limit :
          List.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.RETENTION_BYTES_CONFIG)) {
        String value = config.get(limit).value();
        if (name.equals(Topic.INPUT.in(study)) && !inputMayExpire && !value.equals("-1")) {
          warnings.accept(
              "the topic %s has %s=%s, and once records expire a rebuild would lose them; set %2$s=-1 to keep them"
                  .formatted(name, limit, value));
        }
      }
    }
  }

  void setInputRetention(Duration retention) {
    configure(
        Topic.INPUT.in(study),
        Map.of(TopicConfig.RETENTION_MS_CONFIG, Long.toString(retention.toMillis())));
  }

  /** Gives our settings, if this user may, to a topic that a broker made in place of a lost one. */
  void reconfigure(String name) {
    try {
      configure(name, requireNonNull(configs.get(name)));
    } catch (AuthorizationException e) {
      LOG.debug("may not configure {}", name, e);
    }
  }

  private void configure(String name, Map<String, String> config) {
    List<AlterConfigOp> changes =
        config.entrySet().stream()
            .map(
                entry ->
                    new AlterConfigOp(
                        new ConfigEntry(entry.getKey(), entry.getValue()),
                        AlterConfigOp.OpType.SET))
            .toList();
    Failures.await(admin.incrementalAlterConfigs(Map.of(resource(name), changes)).all());
    waitUntil(
        () -> {
          Config now =
              requireNonNull(
                  Failures.await(admin.describeConfigs(List.of(resource(name))).all())
                      .get(resource(name)));
          return config.entrySet().stream()
              .allMatch(entry -> entry.getValue().equals(now.get(entry.getKey()).value()));
        },
        "the brokers do not know the new settings of " + name + " yet; try again");
  }

  static boolean isChangelog(String name) {
    return name.endsWith("-changelog");
  }

  /** Waits for longer than a session, so that an instance that was killed has time to be missed. */
  static void waitUntil(BooleanSupplier condition, String otherwise) {
    Instant deadline = Instant.now().plus(TIMEOUT);
    while (!condition.getAsBoolean()) {
      if (Instant.now().isAfter(deadline)) {
        throw new UserError(otherwise);
      }
      Failures.pause(Duration.ofMillis(100));
    }
  }

  Manifest.KnownTopic describe(String name) {
    return known(requireNonNull(admin.describeTopics(List.of(name)).topicNameValues().get(name)));
  }

  private static Manifest.KnownTopic known(Future<TopicDescription> answer) {
    try {
      TopicDescription topic = Failures.await(answer);
      return new Manifest.KnownTopic(topic.topicId().toString(), topic.partitions().size(), 0);
    } catch (UnknownTopicOrPartitionException e) {
      return Manifest.KnownTopic.MISSING;
    }
  }

  private NewTopic newTopic(String name, int partitions, Map<String, String> config) {
    boolean isInternal = name.startsWith(study.name() + "-");
    return new NewTopic(
            name, Optional.of(partitions), isInternal ? internalReplicas : Optional.empty())
        .configs(config);
  }

  private void create(List<NewTopic> topics) {
    for (Future<Void> creation : admin.createTopics(topics).values().values()) {
      try {
        Failures.await(creation);
      } catch (TopicExistsException e) {
        LOG.debug("another instance created a topic first", e);
      }
    }
  }

  private static ConfigResource resource(String name) {
    return new ConfigResource(ConfigResource.Type.TOPIC, name);
  }

  private static short replicas(String setting) {
    if (!setting.matches("-1|[1-9]\\d{0,2}")) {
      throw new UserError(
          "replication.factor is "
              + Words.quote(setting)
              + " in --kafka-config; give a number of brokers, or -1");
    }
    return Short.parseShort(setting);
  }
}
