package io.spillover.streams.stage;

import io.spillover.streams.RepairNeeded;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Counts the records between each two partitions of successive stages, and keeps a stage's offset
 * in its own store. A record that is missed or read twice, or a store that has lost its past, then
 * shows before it can change a result.
 */
public final class SequenceNumbers {
  /** The prefix of its one key. */
  public static final char PREFIX = 'n';

  private final PrefixedStore store;
  private final String stage;
  private final int topicEpoch;
  private final Map<Integer, Long> sent = new TreeMap<>();
  private final Map<Integer, Long> received = new TreeMap<>();
  private long nextOffset;
  private boolean markerFollows;
  private boolean changed;

  /**
   * Where a stage has read to.
   *
   * @param offset that after the last message
   * @param markerFollows whether that message was written in a transaction, whose end takes an
   *     offset
   */
  public record Position(long offset, boolean markerFollows) {}

  /** {@code topicEpoch} rises when the stage's topic is replaced, and its offsets start again. */
  SequenceNumbers(PrefixedStore store, String stage, int topicEpoch) {
    this.store = store;
    this.stage = stage;
    this.topicEpoch = topicEpoch;
    ByteReader stored = store.get(key -> key);
    if (stored != null) {
      Position position = position(stored, topicEpoch).orElse(new Position(0, false));
      nextOffset = position.offset();
      markerFollows = position.markerFollows();
      for (Map<Integer, Long> counts : List.of(sent, received)) {
        for (int left = stored.varInt(); left > 0; left--) {
          counts.put(stored.varInt(), stored.varLong());
        }
      }
    }
  }

  /** From the stored value; empty if the stage has read nothing of the present topic. */
  public static Optional<Position> position(ByteReader stored, int topicEpoch) {
    boolean present = stored.varInt() == topicEpoch;
    return Optional.of(new Position(stored.varLong(), stored.bool()))
        .filter(position -> present && position.offset() > 0);
  }

  /** The message that is being read was written in a transaction. */
  void readTransactional() {
    markerFollows = true;
  }

  void read(long offset) {
    if (offset < nextOffset) {
      throw disagreement(
          "was given offset " + offset + " again, though its store has read to " + nextOffset);
    }
    nextOffset = offset + 1;
    markerFollows = false;
    changed = true;
  }

  /** The number of the next record for a partition of the next stage. */
  long next(int downstream) {
    changed = true;
    return sent.merge(downstream, 1L, Long::sum) - 1;
  }

  void received(int upstream, long number) {
    long expected = received.getOrDefault(upstream, 0L);
    if (number != expected) {
      throw disagreement(
          "expected record "
              + expected
              + " from partition "
              + upstream
              + " of the stage before, and got "
              + number);
    }
    received.put(upstream, expected + 1);
  }

  void save() {
    if (changed) {
      changed = false;
      store.put(key -> key, this::write);
    }
  }

  private ByteWriter write(ByteWriter out) {
    out.varLong(topicEpoch).varLong(nextOffset).bool(markerFollows);
    for (Map<Integer, Long> counts : List.of(sent, received)) {
      out.varLong(counts.size());
      counts.forEach((partition, count) -> out.varLong(partition).varLong(count));
    }
    return out;
  }

  private RepairNeeded disagreement(String what) {
    return new RepairNeeded("the stage '" + stage + "' " + what, true);
  }
}
