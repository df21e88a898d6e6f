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
  private final Supplier kind;
  private @Nullable ProcessorContext<Destination, byte[]> context;
  private @Nullable Stage step;

  /** One stage's processors. */
  public record Supplier(
      String name, int partitions, EarlyCommitLimiter pace, Function<StageContext, Stage> open)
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

  private StageProcessor(Supplier kind) {
    this.kind = kind;
  }

  @Override
  public void init(ProcessorContext<Destination, byte[]> context) {
    this.context = context;
    StageContext stage = new StageContext(context, kind.partitions(), kind.pace());
    step = kind.open().apply(stage);
    CommitHook.attach(context, kind.name(), stage::flush);
  }

  @Override
  public void process(Record<Destination, byte[]> record) {
    requireNonNull(step)
        .accept(record, requireNonNull(context).recordMetadata().orElseThrow().offset());
  }

  @Override
  public void close() {
    if (step != null) {
      step.close();
      step = null;
    }
  }
}
