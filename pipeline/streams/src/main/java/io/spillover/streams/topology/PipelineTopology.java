package io.spillover.streams.topology;

import static io.spillover.streams.InternalNames.ADMIT;
import static io.spillover.streams.InternalNames.LEDGER;
import static io.spillover.streams.InternalNames.PLANNER;
import static io.spillover.streams.InternalNames.PUBLISHED;
import static io.spillover.streams.InternalNames.TABLES;
import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Layout;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.stage.EarlyCommitLimiter;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.StageProcessor;
import io.spillover.study.spec.Study;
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
 * Wires the stages: input → admit → ledger → tables → planner → output topics. The shape is the
 * same for every study.
 */
final class PipelineTopology {

  private PipelineTopology() {}

  static Topology build(Layout layout, InstanceContext instance) {
    Study study = instance.study();
    int partitions = layout.getPartitions();
    int inputPartitions = layout.getInputPartitions();
    EarlyCommitLimiter earlyCommits = new EarlyCommitLimiter();
    StreamsBuilder builder = new StreamsBuilder();
    Stream.of(ADMIT, LEDGER, TABLES, PLANNER, PUBLISHED)
        .forEach(name -> builder.addStateStore(store(name)));
    // The timestamp is the send time, which ranks records without a version. Clients may omit it.
    KStream<Destination, byte[]> admitted =
        builder.stream(
                Topic.INPUT.in(study),
                Consumed.with(Destination.serde(), Serdes.ByteArray())
                    .withTimestampExtractor((record, previous) -> Math.max(0, record.timestamp()))
                    .withName("input"))
            .process(
                new StageProcessor.Supplier(
                    ADMIT,
                    partitions,
                    earlyCommits,
                    stage -> new AdmitStage(stage, instance, inputPartitions)),
                Named.as(ADMIT),
                ADMIT);
    KStream<Destination, byte[]> changes =
        repartition(onward(admitted, instance, ADMIT), LEDGER, partitions)
            .process(
                new StageProcessor.Supplier(
                    LEDGER,
                    partitions,
                    earlyCommits,
                    stage -> new LedgerStage(stage, instance, inputPartitions)),
                Named.as(LEDGER + "-stage"),
                LEDGER);
    KStream<Destination, byte[]> tables =
        repartition(onward(changes, instance, LEDGER), TABLES, partitions)
            .process(
                new StageProcessor.Supplier(
                    TABLES, partitions, earlyCommits, stage -> new TablesStage(stage, instance)),
                Named.as(TABLES + "-stage"),
                TABLES);
    KStream<Destination, byte[]> results =
        repartition(tables, PLANNER, partitions)
            .process(
                new StageProcessor.Supplier(
                    PLANNER,
                    partitions,
                    earlyCommits,
                    stage -> new PlannerStage(stage, instance, layout.getRebuiltAt())),
                Named.as(PLANNER + "-stage"),
                PLANNER,
                PUBLISHED);
    publish(results, instance, "planner-sink");
    return builder.build();
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
        Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray());
  }

  private static KStream<Destination, byte[]> repartition(
      KStream<Destination, byte[]> stream, String name, int partitions) {
    return stream.repartition(
        Repartitioned.with(Destination.serde(), Serdes.ByteArray())
            .withName(name)
            .withNumberOfPartitions(partitions)
            .withStreamPartitioner(Destination.partitioner()));
  }

  /** Publishes what a stage addresses to a topic, and returns what is for the next stage. */
  private static KStream<Destination, byte[]> onward(
      KStream<Destination, byte[]> stream, InstanceContext instance, String stage) {
    publish(
        stream.filter(
            (destination, value) -> destination.topic() != null, Named.as(stage + "-out")),
        instance,
        stage + "-sink");
    return stream.filter(
        (destination, value) -> destination.topic() == null, Named.as(stage + "-on"));
  }

  private static void publish(
      KStream<Destination, byte[]> stream, InstanceContext instance, String name) {
    Serde<byte[]> framed =
        Serdes.serdeFrom(instance.formats().serializer(), new ByteArrayDeserializer());
    stream.to(
        (destination, value, context) -> requireNonNull(destination.topic()).in(instance.study()),
        Produced.with(Destination.serde(), framed, Destination.partitioner()).withName(name));
  }
}
