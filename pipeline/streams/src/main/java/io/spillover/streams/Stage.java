package io.spillover.streams;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** One partition's share of a stage, as the stage sees it: its stores, its outlets, its clock. */
final class Stage {
  private final ProcessorContext<Route, byte[]> context;
  private final int partitions;
  private final CommitPace pace;
  private final Outbox outbox;
  private final List<Runnable> writes = new ArrayList<>();
  private int passed;

  Stage(ProcessorContext<Route, byte[]> context, int partitions, CommitPace pace) {
    this.pace = pace;
    this.context = context;
    this.partitions = partitions;
    outbox = new Outbox(partitions, this::send);
  }

  Drawer drawer(String store, char letter) {
    return new Drawer(context.getStateStore(store), letter);
  }

  int partition() {
    return context.taskId().partition();
  }

  int partitions() {
    return partitions;
  }

  long now() {
    return context.currentSystemTimeMs();
  }

  /** Event time stays in the payload: Kafka refuses dates before 1970 and expires old ones. */
  void send(Route route, byte @Nullable [] value) {
    context.forward(new Record<>(route, value, now()));
  }

  void pass(int spread, Message message) {
    outbox.add(spread, message);
    if (passed++ == 0) {
      commitSoon();
    }
  }

  /** Asks for a commit ahead of the interval, if the instance can spare one. */
  void commitSoon() {
    if (pace.allowsEarlyCommit(now())) {
      context.commit();
    }
  }

  void broadcast(Message message) {
    for (int partition = 0; partition < partitions; partition++) {
      pass(partition, message);
    }
  }

  /** Has something that waits on the heap written before each commit. */
  void beforeCommit(Runnable write) {
    writes.add(write);
  }

  /** To be called before each commit, inside its transaction. */
  void flush() {
    writes.forEach(Runnable::run);
    outbox.flush();
    pace.committed(passed, now());
    passed = 0;
  }

  void broadcastMark(String series, long time) {
    broadcast(new Message.Mark(series, partition(), time));
  }

  /** Work for when there is no message; it starts when it is woken. */
  Ticker ticker(Duration interval, BooleanSupplier work) {
    return new Ticker(context, interval, work);
  }
}
