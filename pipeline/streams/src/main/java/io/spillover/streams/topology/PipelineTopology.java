package io.spillover.streams.topology;

import static io.spillover.streams.InternalNames.ADMIT;
import static io.spillover.streams.InternalNames.LEDGER;
import static io.spillover.streams.InternalNames.PLANNER;
import static io.spillover.streams.InternalNames.PUBLISHED;
import static io.spillover.streams.InternalNames.TABLES;
import static java.util.Objects.requireNonNull;

import io.spillover.streams.InternalNames;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.Manifest;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.stage.EarlyCommitLimiter;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.StageProcessor;
import java.util.List;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.AutoOffsetReset;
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

  /** The stages, in order. */
  static List<StageProcessor.Supplier> stages(Manifest manifest, InstanceContext instance) {
    int partitions = manifest.partitions();
    EarlyCommitLimiter commits = new EarlyCommitLimiter();
    return List.of(
        new StageProcessor.Supplier(
            ADMIT,
            partitions,
            manifest.inputEpoch(),
            commits,
            stage -> new AdmitStage(stage, instance, manifest)),
        new StageProcessor.Supplier(
            LEDGER,
            partitions,
            0,
            commits,
            stage -> new LedgerStage(stage, instance, manifest.inputPartitions())),
        new StageProcessor.Supplier(
            TABLES, partitions, 0, commits, stage -> new TablesStage(stage, instance)),
        new StageProcessor.Supplier(
            PLANNER, partitions, 0, commits, stage -> new PlannerStage(stage, instance, manifest)));
  }

  static Topology build(Manifest manifest, InstanceContext instance) {
    int partitions = manifest.partitions();
    List<StageProcessor.Supplier> stages = stages(manifest, instance);
    Produced<Destination, byte[]> output =
        Produced.with(
            Destination.serde(),
            Serdes.serdeFrom(instance.formats().serializer(), new ByteArrayDeserializer()),
            Destination.partitioner(manifest::partitionsInUse));
    StreamsBuilder builder = new StreamsBuilder();
    InternalNames.STORES.forEach(name -> builder.addStateStore(store(name)));

    // The timestamp is the send time, which ranks records without a version. Clients may omit it.
    // The provisioner sets the offsets, since a reset would skip expired input in silence.
    KStream<Destination, byte[]> admitted =
        builder.stream(
                Topic.INPUT.in(instance.study()),
                Consumed.with(Destination.serde(), Serdes.ByteArray())
                    .withTimestampExtractor((record, previous) -> Math.max(0, record.timestamp()))
                    .withOffsetResetPolicy(AutoOffsetReset.none())
                    .withName("input"))
            .process(stages.get(0), Named.as(ADMIT), ADMIT);
    KStream<Destination, byte[]> changes =
        repartition(onward(admitted, instance, output, ADMIT), LEDGER, partitions)
            .process(stages.get(1), Named.as(LEDGER + "-stage"), LEDGER);
    KStream<Destination, byte[]> tables =
        repartition(onward(changes, instance, output, LEDGER), TABLES, partitions)
            .process(stages.get(2), Named.as(TABLES + "-stage"), TABLES);
    KStream<Destination, byte[]> results =
        repartition(tables, PLANNER, partitions)
            .process(stages.get(3), Named.as(PLANNER + "-stage"), PLANNER, PUBLISHED);
    publish(results, instance, output.withName("planner-sink"));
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
            .withStreamPartitioner(Destination.partitioner(topic -> partitions)));
  }

  /** Publishes what a stage addresses to a topic, and returns what is for the next stage. */
  private static KStream<Destination, byte[]> onward(
      KStream<Destination, byte[]> stream,
      InstanceContext instance,
      Produced<Destination, byte[]> output,
      String stage) {
    publish(
        stream.filter(
            (destination, value) -> destination.topic() != null, Named.as(stage + "-out")),
        instance,
        output.withName(stage + "-sink"));
    return stream.filter(
        (destination, value) -> destination.topic() == null, Named.as(stage + "-on"));
  }

  private static void publish(
      KStream<Destination, byte[]> stream,
      InstanceContext instance,
      Produced<Destination, byte[]> output) {
    stream.to(
        (destination, value, context) -> requireNonNull(destination.topic()).in(instance.study()),
        output);
  }
}
