package io.spillover.streams.stage;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.codec.Destination;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/** Builds a stage anew each time its task opens, so nothing on the heap outlives an abort. */
public final class StageProcessor implements Processor<Destination, byte[], Destination, byte[]> {
  private final Supplier supplier;
  private @Nullable Open open;

  private record Open(
      ProcessorContext<Destination, byte[]> kafka, StageContext context, Stage stage) {}

  /**
   * One stage's processors.
   *
   * @param name also that of its store
   * @param partitions those of the next stage
   * @param topicEpoch how often the topic that it reads has been replaced under its store
   */
  public record Supplier(
      String name,
      int partitions,
      int topicEpoch,
      EarlyCommitLimiter earlyCommits,
      Function<StageContext, Stage> open)
      implements ProcessorSupplier<Destination, byte[], Destination, byte[]> {
    @Override
    public StageProcessor get() {
      return new StageProcessor(this);
    }

    @Override
    public Set<StoreBuilder<?>> stores() {
      return Set.of(CommitHook.builder(name));
    }
  }

  private StageProcessor(Supplier supplier) {
    this.supplier = supplier;
  }

  @Override
  public void init(ProcessorContext<Destination, byte[]> kafka) {
    StageContext context = new StageContext(kafka, supplier);
    open = new Open(kafka, context, supplier.open().apply(context));
    CommitHook.attach(kafka, supplier.name(), context::flush);
  }

  @Override
  public void process(Record<Destination, byte[]> record) {
    Open task = requireNonNull(open);
    task.context()
        .deliver(task.stage(), record, task.kafka().recordMetadata().orElseThrow().offset());
  }

  @Override
  public void close() {
    if (open != null) {
      open.stage().close();
      open = null;
    }
  }
}
