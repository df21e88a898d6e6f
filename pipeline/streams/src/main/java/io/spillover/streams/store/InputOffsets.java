package io.spillover.streams.store;

import io.spillover.streams.codec.StageMessage;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How far the input has been read, as a stage has heard from those before it. */
public final class InputOffsets {
  private static final Comparator<StageMessage.InputOffset> ORDER =
      Comparator.comparingInt(StageMessage.InputOffset::epoch)
          .thenComparingLong(StageMessage.InputOffset::offset);

  private final Map<Integer, StageMessage.InputOffset> latest = new HashMap<>();
  private final @Nullable PrefixedStore stored;

  /** A stage that only passes the offsets on needs no store. */
  public InputOffsets(@Nullable PrefixedStore stored) {
    this.stored = stored;
    if (stored != null) {
      stored.scanAll(
          (key, value) ->
              latest.put(key.varInt(), (StageMessage.InputOffset) StageMessage.read(value)));
    }
  }

  /** Whether it is news: every upstream partition passes on the same offset. */
  public boolean advance(StageMessage.InputOffset read) {
    StageMessage.InputOffset known = latest.get(read.partition());
    if (known != null && ORDER.compare(read, known) <= 0) {
      return false;
    }
    latest.put(read.partition(), read);
    if (stored != null) {
      stored.put(key -> key.varLong(read.partition()), read::write);
    }
    return true;
  }

  /** For each of so many partitions; 0 for one that has had no record in this epoch. */
  public List<Long> of(int epoch, int partitions) {
    return IntStream.range(0, partitions)
        .mapToObj(latest::get)
        .map(read -> read == null || read.epoch() != epoch ? 0 : read.offset())
        .toList();
  }
}
