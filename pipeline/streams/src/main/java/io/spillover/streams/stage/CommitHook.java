package io.spillover.streams.stage;

import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * Lets a stage write out what it has gathered on the heap inside the transaction that commits the
 * input behind it. Kafka Streams gives that moment only to its caches, so this poses as one; it is
 * our one use of Streams' internal classes, and {@link StreamsVersion} guards it. The public API
 * has no such moment: a store's {@code commit} and a {@code CommitCallback} come after the
 * transaction and cannot forward, and a punctuator does not run before every commit.
 */
final class CommitHook implements StateStore, CachedStateStore<Void, Void> {
  private final String name;
  private Runnable beforeCommit = () -> {};
  private boolean open;

  private CommitHook(String name) {
    this.name = name;
  }

  /** A store of a stage's own, with no changelog. */
  static StoreBuilder<CommitHook> builder(String stage) {
    return new Builder(stage + "-hook");
  }

  /**
   * From a processor's {@code init}: has {@code flush} run as that processor, before each commit.
   */
  static void attach(ProcessorContext<?, ?> context, String stage, Runnable flush) {
    InternalProcessorContext<?, ?> internal = (InternalProcessorContext<?, ?>) context;
    ProcessorNode<?, ?, ?, ?> node = internal.currentNode();
    context.<CommitHook>getStateStore(stage + "-hook").beforeCommit =
        () -> {
          ProcessorNode<?, ?, ?, ?> nodeBefore = internal.currentNode();
          ProcessorRecordContext recordBefore = internal.recordContext();
          internal.setCurrentNode(node);
          internal.setRecordContext(
              new ProcessorRecordContext(
                  context.currentSystemTimeMs(), -1, -1, null, new RecordHeaders()));
          try {
            flush.run();
          } finally {
            internal.setCurrentNode(nodeBefore);
            internal.setRecordContext(recordBefore);
          }
        };
  }

  @Override
  public void flushCache() {
    beforeCommit.run();
  }

  @Override
  public void clearCache() {
    beforeCommit = () -> {};
  }

  @Override
  public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
    return false;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    context.register(root, (key, value) -> {});
    open = true;
  }

  @Override
  public void close() {
    clearCache();
    open = false;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  private record Builder(String name) implements StoreBuilder<CommitHook> {
    @Override
    public CommitHook build() {
      return new CommitHook(name);
    }

    @Override
    public StoreBuilder<CommitHook> withCachingEnabled() {
      return this;
    }

    @Override
    public StoreBuilder<CommitHook> withCachingDisabled() {
      return this;
    }

    @Override
    public StoreBuilder<CommitHook> withLoggingEnabled(Map<String, String> config) {
      return this;
    }

    @Override
    public StoreBuilder<CommitHook> withLoggingDisabled() {
      return this;
    }

    @Override
    public Map<String, String> logConfig() {
      return Map.of();
    }

    @Override
    public boolean loggingEnabled() {
      return false;
    }
  }
}
