package io.spillover.examples;

import static java.util.stream.Collectors.joining;

import io.spillover.schemas.CellBlock;
import io.spillover.schemas.CellValue;
import io.spillover.schemas.Stamp;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Wire;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Follows a study's tables, lags or predictions, and prints each result once it is whole. */
public final class ReadTables {
  private final Map<String, List<CellBlock>> drafts = new HashMap<>();
  private final Set<String> current = new HashSet<>();

  private ReadTables() {}

  public static void main(String[] arguments) throws UnreadableMessageException {
    if (arguments.length != 2) {
      System.err.println("Usage: ReadTables.java BOOTSTRAP_SERVERS TOPIC");
      System.exit(2);
    }
    String topic = arguments[1];
    ReadTables reader = new ReadTables();
    // With no group, each start reads the topic from its beginning: it is the current state.
    try (Consumer<String, byte[]> consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers", arguments[0],
                "isolation.level", "read_committed",
                "auto.offset.reset", "earliest",
                "allow.auto.create.topics", "false"),
            new StringDeserializer(),
            new ByteArrayDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(topic).stream()
              .map(partition -> new TopicPartition(topic, partition.partition()))
              .toList());
      if (consumer.assignment().isEmpty()) {
        System.err.println("There is no topic " + topic + "; start the study first");
        System.exit(1);
      }
      while (true) {
        for (ConsumerRecord<String, byte[]> message : consumer.poll(Duration.ofSeconds(1))) {
          reader.accept(message);
        }
      }
    }
  }

  private void accept(ConsumerRecord<String, byte[]> message) throws UnreadableMessageException {
    String result = message.key().substring(0, message.key().lastIndexOf('/'));
    if (message.value() == null) {
      // A tombstone for a later block only trims a result that has shrunk.
      if (message.key().endsWith("/0")) {
        drafts.remove(result);
        if (current.remove(result)) {
          System.out.println(result + " removed");
        }
      }
      return;
    }
    CellBlock block = (CellBlock) Wire.decode(message.value());
    List<CellBlock> blocks = drafts.computeIfAbsent(result, unused -> new ArrayList<>());
    // Compaction may have left only part of an earlier revision.
    blocks.removeIf(other -> other.getStamp().getRevision() != block.getStamp().getRevision());
    blocks.add(block);
    if (blocks.size() == block.getCount()) {
      drafts.remove(result);
      current.add(result);
      show(result, blocks);
    }
  }

  private static void show(String result, List<CellBlock> blocks) {
    Stamp stamp = blocks.get(0).getStamp();
    System.out.printf(
        "%s revision %d, %s, %d block(s)%n",
        result, stamp.getRevision(), stamp.getState(), blocks.size());
    for (CellBlock block : blocks) {
      Stream.of(block.getProblem(), block.getNote())
          .filter(Objects::nonNull)
          .forEach(remark -> System.out.println("  (" + remark + ")"));
      for (CellValue cell : block.getCells()) {
        String labels =
            Stream.of(block.getPredictor(), cell.getUnit(), cell.getSource(), cell.getTarget())
                .filter(Objects::nonNull)
                .collect(joining(" "));
        System.out.println("  " + labels + " " + Objects.toString(cell.getValue(), "missing"));
      }
    }
  }
}
