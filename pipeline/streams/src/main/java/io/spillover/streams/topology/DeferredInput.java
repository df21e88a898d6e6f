package io.spillover.streams.topology;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.InternalNames;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.ByteReader;
import org.jspecify.annotations.Nullable;

/**
 * The input that one partition has taken while a schema it needs cannot be had. It is stored, in
 * order, so that the stream thread goes on polling and no watermark overtakes a record.
 */
final class DeferredInput {
  private final PrefixedStore messages;
  private final PrefixedStore ends;
  private long first;
  private long next;
  private long lookedAt;

  DeferredInput(StageContext stage) {
    messages = stage.store(InternalNames.ADMIT, 'q');
    ends = stage.store(InternalNames.ADMIT, 'Q');
    ByteReader stored = ends.get(key -> key);
    if (stored != null) {
      first = stored.varLong();
      next = stored.varLong();
    }
  }

  boolean isEmpty() {
    return first == next;
  }

  void add(RawInput input) {
    messages.put(key -> key.varLong(next), input::write);
    next++;
    save();
  }

  RawInput first() {
    return RawInput.read(requireNonNull(messages.get(key -> key.varLong(first))));
  }

  /** The next message behind the first that this has not yet returned, if there is one. */
  @Nullable RawInput lookAhead() {
    long place = Math.max(lookedAt, first) + 1;
    if (place >= next) {
      return null;
    }
    lookedAt = place;
    return RawInput.read(requireNonNull(messages.get(key -> key.varLong(place))));
  }

  void removeFirst() {
    messages.delete(key -> key.varLong(first));
    first++;
    save();
  }

  private void save() {
    ends.put(key -> key, value -> value.varLong(first).varLong(next));
  }
}
