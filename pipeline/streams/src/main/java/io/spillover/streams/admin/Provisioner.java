package io.spillover.streams.admin;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Layout;
import io.spillover.schemas.Wire;
import io.spillover.streams.Failures;
import io.spillover.streams.StoredFormat;
import io.spillover.streams.Topic;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.client.StatusView;
import io.spillover.study.UserError;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a cluster ready for a study: its topics, and stored data that suit it. */
public final class Provisioner {
  private static final Logger LOG = LoggerFactory.getLogger(Provisioner.class);

  private final Study study;
  private final PipelineSettings settings;
  private final Admin admin;
  private final Consumer<String> warnings;

  private Provisioner(
      Study study, PipelineSettings settings, Admin admin, Consumer<String> warnings) {
    this.warnings = warnings;
    this.study = study;
    this.settings = settings;
    this.admin = admin;
  }

  public static Layout prepare(Study study, PipelineSettings settings, Consumer<String> warnings) {
    try (Admin admin = settings.connection().admin()) {
      Provisioner provisioner = new Provisioner(study, settings, admin, warnings);
      settings.connection().formats().register(study, warnings);
      return provisioner.layout(provisioner.topics());
    }
  }

  /** Creates the topics that are missing, and returns the input's number of partitions. */
  private int topics() {
    Set<String> existing = Failures.await(admin.listTopics().names());
    List<NewTopic> missing =
        Topic.all().stream()
            .filter(topic -> !existing.contains(topic.in(study)))
            .map(
                topic ->
                    new NewTopic(
                            topic.in(study),
                            Optional.of(topic == Topic.STATUS ? 1 : settings.partitions()),
                            Optional.empty())
                        .configs(topic.config()))
            .toList();
    for (Future<Void> creation : admin.createTopics(missing).values().values()) {
      try {
        Failures.await(creation);
      } catch (TopicExistsException e) {
        LOG.debug("another instance created a topic first", e);
      }
    }
    int partitions = describe(Topic.INPUT).partitions().size();
    checkPolicies(
        Topic.all().stream().filter(topic -> existing.contains(topic.in(study))).toList());
    Duration retention = settings.inputRetention();
    if (retention != null) {
      ConfigEntry entry =
          new ConfigEntry(TopicConfig.RETENTION_MS_CONFIG, Long.toString(retention.toMillis()));
      Failures.await(
          admin
              .incrementalAlterConfigs(
                  Map.of(
                      resource(Topic.INPUT),
                      List.of(new AlterConfigOp(entry, AlterConfigOp.OpType.SET))))
              .all());
    }
    return partitions;
  }

  /** A broker may have made a topic, with its own defaults, when a client first named it. */
  private void checkPolicies(List<Topic> topics) {
    Map<ConfigResource, Config> configs =
        Failures.await(admin.describeConfigs(topics.stream().map(this::resource).toList()).all());
    for (Topic topic : topics) {
      Config config = requireNonNull(configs.get(resource(topic)));
      String wanted = topic.config().get(TopicConfig.CLEANUP_POLICY_CONFIG);
      String policy = config.get(TopicConfig.CLEANUP_POLICY_CONFIG).value();
      if (!policy.equals(wanted)) {
        throw new UserError(
            "the topic %s has cleanup.policy=%s, which would lose data; set it to %s"
                .formatted(topic.in(study), policy, wanted));
      }
      ConfigEntry retention = config.get(TopicConfig.RETENTION_MS_CONFIG);
      if (topic == Topic.INPUT
          && settings.inputRetention() == null
          && !retention.value().equals("-1")) {
        warnings.accept(
            ("the topic %s keeps records for %s ms only, after which no rebuild is possible; set"
                    + " retention.ms=-1 to keep them")
                .formatted(topic.in(study), retention.value()));
      }
    }
  }

  private Layout layout(int inputPartitions) {
    Layout stored;
    Map<String, Long> watermarks;
    try (StatusView status = new StatusView(study, settings.connection())) {
      stored = status.layout();
      watermarks = status.watermarks();
    }
    Map<String, String> forms = new TreeMap<>();
    int partitions = settings.partitions();
    long rebuiltAt = 0;
    // Instances that first start together must agree on it.
    String generation = describe(Topic.STATUS).topicId().toString();
    if (stored != null) {
      partitions = stored.getPartitions();
      if (settings.rebuild() || Rebuild.isUnfinished(stored)) {
        new Rebuild(study, admin).discardDerivedData(stored, this::save);
        generation = UUID.randomUUID().toString();
        rebuiltAt = System.currentTimeMillis();
        try (InputSender sender = new InputSender(study, settings.connection())) {
          sender.seed(stored.getInputPartitions(), watermarks);
          sender.probe(rebuiltAt);
        }
      } else {
        stored.getSeries().forEach((name, form) -> forms.put(name.toString(), form.toString()));
        checkSuits(stored, forms, inputPartitions);
        LostOffsets.check(study, settings.connection(), admin, partitions);
        generation = stored.getGeneration().toString();
        rebuiltAt = stored.getRebuiltAt();
      }
    }
    study.series().forEach((name, series) -> forms.put(name, series.storedForm()));
    Layout layout =
        new Layout(
            StoredFormat.CURRENT,
            generation,
            rebuiltAt,
            inputPartitions,
            partitions,
            new HashMap<>(forms));
    save(layout);
    return layout;
  }

  private void checkSuits(Layout stored, Map<String, String> forms, int inputPartitions) {
    String remedy =
        "; stop every instance and run once with --rebuild, which makes the tables again from "
            + Topic.INPUT.in(study);
    if (stored.getInputPartitions() != inputPartitions) {
      throw new UserError(
          "%s has %d partitions, not the %d that the stored data were built for%s"
              .formatted(
                  Topic.INPUT.in(study), inputPartitions, stored.getInputPartitions(), remedy));
    }
    for (Series series : study.series().values()) {
      String form = forms.get(series.name());
      if (form == null) {
        warnings.accept(
            ("the series '%s' is new; records sent for it before now were rejected, and --rebuild"
                    + " would take them in")
                .formatted(series.name()));
      } else if (!form.equals(series.storedForm())) {
        throw new UserError(
            "%s: series '%s' was stored with {%s} and now has {%s}; undo the edit, or%s"
                .formatted(
                    series.columns().place(),
                    series.name(),
                    form,
                    series.storedForm(),
                    remedy.substring(1)));
      }
    }
  }

  private void save(Layout layout) {
    try (Producer<String, byte[]> producer = settings.connection().producer()) {
      Failures.await(
          producer.send(
              new ProducerRecord<>(Topic.STATUS.in(study), 0, "layout", Wire.encode(layout))));
    }
  }

  private TopicDescription describe(Topic topic) {
    String name = topic.in(study);
    return onceKnown(
        () ->
            requireNonNull(
                Failures.await(admin.describeTopics(List.of(name)).allTopicNames()).get(name)));
  }

  private ConfigResource resource(Topic topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic.in(study));
  }

  /** Brokers learn of a new topic a moment after the controller has made it. */
  private static <T> T onceKnown(Supplier<T> request) {
    for (int attempt = 0; ; attempt++) {
      try {
        return request.get();
      } catch (UnknownTopicOrPartitionException e) {
        if (attempt == 300) {
          throw e;
        }
        Failures.pause(Duration.ofMillis(100));
      }
    }
  }
}
