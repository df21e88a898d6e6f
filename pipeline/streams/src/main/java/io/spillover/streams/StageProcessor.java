package io.spillover.streams;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;

/** Builds a stage anew each time its task opens, so nothing on the heap outlives an abort. */
final class StageProcessor implements Processor<Route, byte[], Route, byte[]> {
  private final Supplier kind;
  private @Nullable ProcessorContext<Route, byte[]> context;
  private @Nullable Step step;

  /** One stage's processors. */
  record Supplier(String name, int partitions, CommitPace pace, Function<Stage, Step> open)
      implements ProcessorSupplier<Route, byte[], Route, byte[]> {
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
  public void init(ProcessorContext<Route, byte[]> context) {
    this.context = context;
    Stage stage = new Stage(context, kind.partitions(), kind.pace());
    step = kind.open().apply(stage);
    CommitHook.attach(context, kind.name(), stage::flush);
  }

  @Override
  public void process(Record<Route, byte[]> record) {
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
