package io.spillover.streams;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** One partition's share of a stage, as the stage sees it: its stores, its outlets, its clock. */
final class Stage {
  private final ProcessorContext<Route, byte[]> context;
  private final int partitions;

  Stage(ProcessorContext<Route, byte[]> context, int partitions) {
    this.context = context;
    this.partitions = partitions;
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
    send(Route.next(spread), message.encode());
  }

  void broadcast(Message message) {
    byte[] bytes = message.encode();
    for (int partition = 0; partition < partitions; partition++) {
      send(Route.next(partition), bytes);
    }
  }

  void broadcastMark(String series, long time) {
    broadcast(new Message.Mark(series, partition(), time));
  }

  /** Work for when there is no message; it starts when it is woken. */
  Ticker ticker(Duration interval, BooleanSupplier work) {
    return new Ticker(context, interval, work);
  }
}
