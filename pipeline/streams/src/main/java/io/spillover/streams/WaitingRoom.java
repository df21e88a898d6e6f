package io.spillover.streams;

import static java.util.Objects.requireNonNull;

import io.spillover.study.table.ByteReader;

/**
 * The input that one partition has taken while a schema it needs cannot be had. It is stored, in
 * order, so that the stream thread goes on polling and no watermark overtakes a record.
 */
final class WaitingRoom {
  private final Drawer messages;
  private final Drawer ends;
  private long first;
  private long next;

  WaitingRoom(Stage stage) {
    messages = stage.drawer(PipelineTopology.ADMIT, 'q');
    ends = stage.drawer(PipelineTopology.ADMIT, 'Q');
    ByteReader stored = ends.get(key -> key);
    if (stored != null) {
      first = stored.whole();
      next = stored.whole();
    }
  }

  boolean isEmpty() {
    return first == next;
  }

  void add(Arrival arrival) {
    messages.put(key -> key.whole(next), arrival::write);
    next++;
    save();
  }

  Arrival first() {
    return Arrival.read(requireNonNull(messages.get(key -> key.whole(first))));
  }

  void removeFirst() {
    messages.delete(key -> key.whole(first));
    first++;
    save();
  }

  private void save() {
    ends.put(key -> key, value -> value.whole(first).whole(next));
  }
}
