package io.spillover.streams;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Layout;
import io.spillover.study.Study;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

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

  static Topology build(Study study, Layout layout, Shared shared) {
    int partitions = layout.getPartitions();
    StreamsBuilder builder = new StreamsBuilder();
    // A cache pays only where a few keys repeat between commits, as each series' event time does.
    builder.addStateStore(store(ADMIT).withCachingEnabled());
    builder.addStateStore(store(LEDGER));
    builder.addStateStore(store(TABLES));
    builder.addStateStore(store(PLANNER));
    builder.addStateStore(store(PUBLISHED));

    // The timestamp is the send time, which ranks records without a version. Clients may omit it.
    KStream<Route, byte[]> admitted =
        builder.stream(
                Topic.INPUT.in(study),
                Consumed.with(Route.serde(), Serdes.ByteArray())
                    .withTimestampExtractor((record, previous) -> Math.max(0, record.timestamp()))
                    .withName("input"))
            .process(
                processor(
                    partitions,
                    (stage, context) -> {
                      Admit admit =
                          new Admit(stage, study, layout.getInputPartitions(), shared.metrics());
                      return record -> admit.accept(record, context.recordMetadata().orElseThrow());
                    }),
                Named.as(ADMIT),
                ADMIT);

    KStream<Route, byte[]> changes =
        repartition(onward(admitted, study, ADMIT), LEDGER, partitions)
            .process(
                processor(
                    partitions,
                    (stage, context) ->
                        decoding(new Ledger(stage, layout.getInputPartitions())::accept)),
                Named.as(LEDGER + "-stage"),
                LEDGER);
    KStream<Route, byte[]> tables =
        repartition(onward(changes, study, LEDGER), TABLES, partitions)
            .process(
                processor(partitions, (stage, context) -> decoding(new Tables(stage)::accept)),
                Named.as(TABLES + "-stage"),
                TABLES);
    KStream<Route, byte[]> results =
        repartition(tables, PLANNER, partitions)
            .process(
                processor(
                    partitions,
                    (stage, context) ->
                        planning(new Planner(stage, study, layout.getRebuiltAt(), shared))),
                Named.as(PLANNER + "-stage"),
                PLANNER,
                PUBLISHED);
    publish(results, study, "planner-sink");
    return builder.build();
  }

  /** The internal topics that follow from the input, and so can be made again. */
  static List<String> derivedTopics(Study study) {
    return Stream.concat(
            Stream.of(LEDGER, TABLES, PLANNER)
                .map(stage -> study.name() + "-" + stage + "-repartition"),
            Stream.of(ADMIT, LEDGER, TABLES, PLANNER)
                .map(store -> study.name() + "-" + store + "-changelog"))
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
      KStream<Route, byte[]> stream, Study study, String stage) {
    publish(
        stream.filter((route, value) -> route.topic() != null, Named.as(stage + "-out")),
        study,
        stage + "-sink");
    return stream.filter((route, value) -> route.topic() == null, Named.as(stage + "-on"));
  }

  private static void publish(KStream<Route, byte[]> stream, Study study, String name) {
    stream.to(
        (route, value, context) -> requireNonNull(route.topic()).in(study),
        Produced.with(Route.serde(), Serdes.ByteArray(), Route.partitioner()).withName(name));
  }

  private static Processor<Route, byte[], Route, byte[]> decoding(Consumer<Message> stage) {
    return record -> stage.accept(Message.decode(record.value()));
  }

  private static Processor<Route, byte[], Route, byte[]> planning(Planner planner) {
    return new Processor<>() {
      @Override
      public void process(Record<Route, byte[]> record) {
        planner.accept(Message.decode(record.value()));
      }

      @Override
      public void close() {
        planner.close();
      }
    };
  }

  /** Builds a stage anew each time its task opens, so nothing on the heap outlives an abort. */
  private static ProcessorSupplier<Route, byte[], Route, byte[]> processor(
      int partitions,
      BiFunction<Stage, ProcessorContext<Route, byte[]>, Processor<Route, byte[], Route, byte[]>>
          open) {
    return () ->
        new Processor<>() {
          private @Nullable Processor<Route, byte[], Route, byte[]> opened;

          @Override
          public void init(ProcessorContext<Route, byte[]> context) {
            opened = open.apply(new Stage(context, partitions), context);
          }

          @Override
          public void process(Record<Route, byte[]> record) {
            requireNonNull(opened).process(record);
          }

          @Override
          public void close() {
            if (opened != null) {
              opened.close();
              opened = null;
            }
          }
        };
  }
}
