package io.spillover.streams.stage;

import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.InputMessages;
import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.store.PrefixedStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One partition's share of a stage, as the stage sees it: its stores, its outlets, its clock. */
public final class StageContext {
  private static final Logger LOG = LoggerFactory.getLogger(StageContext.class);

  private final ProcessorContext<Destination, byte[]> context;
  private final int partitions;
  private final EarlyCommitLimiter earlyCommits;
  private final SequenceNumbers sequence;
  private final MessageBatcher batcher;
  private final List<Runnable> writes = new ArrayList<>();
  private int passed;

  public StageContext(
      ProcessorContext<Destination, byte[]> context, StageProcessor.Supplier stage) {
    earlyCommits = stage.earlyCommits();
    this.context = context;
    partitions = stage.partitions();
    sequence =
        new SequenceNumbers(
            store(stage.name(), SequenceNumbers.PREFIX), stage.name(), stage.topicEpoch());
    batcher = new MessageBatcher(this, sequence);
  }

  /** Hands a record of the stage's topic to the stage. */
  public void deliver(Stage stage, Record<Destination, byte[]> record, long offset) {
    sequence.read(offset);
    if (stage instanceof Stage.First first) {
      first.accept(record, offset);
    } else {
      batcher
          .unpack(record.value())
          .ifPresentOrElse(
              messages -> messages.forEach(((Stage.Downstream) stage)::accept),
              () ->
                  LOG.warn(
                      "task {} skipped a foreign message at offset {} of its repartition topic",
                      context.taskId(),
                      offset));
    }
  }

  /** Notes that the pipeline itself wrote the message that is being read. */
  public void readOwnMessage() {
    sequence.readTransactional();
  }

  public PrefixedStore store(String store, char prefixLetter) {
    return new PrefixedStore(context.getStateStore(store), prefixLetter);
  }

  public int partition() {
    return context.taskId().partition();
  }

  public int partitions() {
    return partitions;
  }

  public long now() {
    return context.currentSystemTimeMs();
  }

  /** Event time stays in the payload: Kafka refuses dates before 1970 and expires old ones. */
  public void send(Destination destination, byte @Nullable [] value) {
    context.forward(new Record<>(destination, value, now()));
  }

  public void forward(int partitionHash, StageMessage message) {
    batcher.add(partitionHash, message);
    if (passed++ == 0) {
      commitSoon();
    }
  }

  /** Asks for a commit ahead of the interval, if the instance can spare one. */
  public void commitSoon() {
    if (earlyCommits.allowsEarlyCommit(now())) {
      context.commit();
    }
  }

  public void broadcast(StageMessage message) {
    for (int partition = 0; partition < partitions; partition++) {
      forward(partition, message);
    }
  }

  /** Has something that waits on the heap written before each commit. */
  public void beforeCommit(Runnable write) {
    writes.add(write);
  }

  /** To be called before each commit, inside its transaction. */
  public void flush() {
    writes.forEach(Runnable::run);
    batcher.flush();
    sequence.save();
    earlyCommits.committed(passed, now());
    passed = 0;
  }

  public void broadcastWatermark(String series, long time) {
    broadcast(new StageMessage.Watermark(series, partition(), time));
  }

  /** Appends a watermark or a marker to each partition of the input, behind all sent so far. */
  public void sendToInput(int inputPartitions, String name, long time) {
    byte[] message = Wire.encode(InputMessages.watermark(name, time, true));
    for (int partition = 0; partition < inputPartitions; partition++) {
      send(new Destination(Topic.INPUT, partition, name), message);
    }
  }

  /** Work for when there is no message; it does not run until it is started. */
  public PeriodicTask periodicTask(Duration interval, BooleanSupplier work) {
    return new PeriodicTask(context, interval, work);
  }
}
