package io.spillover.streams;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Layout;
import io.spillover.study.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Wires the stages: input → admit → ledger → tables → planner → output topics. The shape and the
 * names are the same for every study, so an edited study finds its stores.
 */
final class PipelineTopology {
  static final String ADMIT = "admit";
  static final String LEDGER = "ledger";
  static final String TABLES = "tables";
  static final String PLANNER = "planner";
  static final String PUBLISHED = "published";

  private PipelineTopology() {}

  static Topology build(Layout layout, Shared shared) {
    Study study = shared.study();
    int partitions = layout.getPartitions();
    int inputPartitions = layout.getInputPartitions();
    CommitPace pace = new CommitPace();
    StreamsBuilder builder = new StreamsBuilder();
    Stream.of(ADMIT, LEDGER, TABLES, PLANNER, PUBLISHED)
        .forEach(name -> builder.addStateStore(store(name)));
    // The timestamp is the send time, which ranks records without a version. Clients may omit it.
    KStream<Route, byte[]> admitted =
        builder.stream(
                Topic.INPUT.in(study),
                Consumed.with(Route.serde(), Serdes.ByteArray())
                    .withTimestampExtractor((record, previous) -> Math.max(0, record.timestamp()))
                    .withName("input"))
            .process(
                new StageProcessor.Supplier(
                    ADMIT, partitions, pace, stage -> new Admit(stage, shared, inputPartitions)),
                Named.as(ADMIT),
                ADMIT);
    KStream<Route, byte[]> changes =
        repartition(onward(admitted, shared, ADMIT), LEDGER, partitions)
            .process(
                new StageProcessor.Supplier(
                    LEDGER, partitions, pace, stage -> new Ledger(stage, shared, inputPartitions)),
                Named.as(LEDGER + "-stage"),
                LEDGER);
    KStream<Route, byte[]> tables =
        repartition(onward(changes, shared, LEDGER), TABLES, partitions)
            .process(
                new StageProcessor.Supplier(
                    TABLES, partitions, pace, stage -> new Tables(stage, shared)),
                Named.as(TABLES + "-stage"),
                TABLES);
    KStream<Route, byte[]> results =
        repartition(tables, PLANNER, partitions)
            .process(
                new StageProcessor.Supplier(
                    PLANNER,
                    partitions,
                    pace,
                    stage -> new Planner(stage, shared, layout.getRebuiltAt())),
                Named.as(PLANNER + "-stage"),
                PLANNER,
                PUBLISHED);
    publish(results, shared, "planner-sink");
    return builder.build();
  }

  /** The stage that reads each topic. */
  static Map<String, String> stagesByTopic(Study study) {
    Map<String, String> stages = new HashMap<>(Map.of(Topic.INPUT.in(study), ADMIT));
    Stream.of(LEDGER, TABLES, PLANNER)
        .forEach(stage -> stages.put(repartitionTopic(study, stage), stage));
    return stages;
  }

  static String repartitionTopic(Study study, String stage) {
    return study.name() + "-" + stage + "-repartition";
  }

  static String changelog(Study study, String store) {
    return study.name() + "-" + store + "-changelog";
  }

  /** The internal topics that follow from the input, and so can be made again. */
  static List<String> derivedTopics(Study study) {
    return Stream.concat(
            Stream.of(LEDGER, TABLES, PLANNER).map(stage -> repartitionTopic(study, stage)),
            Stream.of(ADMIT, LEDGER, TABLES, PLANNER).map(store -> changelog(study, store)))
        .toList();
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray());
  }

  private static KStream<Route, byte[]> repartition(
      KStream<Route, byte[]> stream, String name, int partitions) {
    return stream.repartition(
        Repartitioned.with(Route.serde(), Serdes.ByteArray())
            .withName(name)
            .withNumberOfPartitions(partitions)
            .withStreamPartitioner(Route.partitioner()));
  }

  /** Publishes what a stage addresses to a topic, and returns what is for the next stage. */
  private static KStream<Route, byte[]> onward(
      KStream<Route, byte[]> stream, Shared shared, String stage) {
    publish(
        stream.filter((route, value) -> route.topic() != null, Named.as(stage + "-out")),
        shared,
        stage + "-sink");
    return stream.filter((route, value) -> route.topic() == null, Named.as(stage + "-on"));
  }

  private static void publish(KStream<Route, byte[]> stream, Shared shared, String name) {
    Serde<byte[]> framed =
        Serdes.serdeFrom(shared.formats().serializer(), new ByteArrayDeserializer());
    stream.to(
        (route, value, context) -> requireNonNull(route.topic()).in(shared.study()),
        Produced.with(Route.serde(), framed, Route.partitioner()).withName(name));
  }
}
