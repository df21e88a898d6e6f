package io.spillover.streams.schedule;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * The probes that have reached a planner, numbered as they came. A probe is settled once nothing
 * that was invalidated before it is pending.
 */
public final class Probes {
  private final Deque<Arrived> unsettled = new ArrayDeque<>();
  private final Map<String, Long> settled = new HashMap<>();
  private long count;

  private record Arrived(long number, String marker, long token) {}

  public void arrived(String marker, long token) {
    unsettled.add(new Arrived(++count, marker, token));
  }

  /** The number of the last to arrive. */
  public long count() {
    return count;
  }

  public void settle(PendingResults pending) {
    long through = unsettled.isEmpty() ? 0 : pending.settled(count);
    while (!unsettled.isEmpty() && unsettled.element().number() <= through) {
      Arrived probe = unsettled.remove();
      settled.put(probe.marker(), probe.token());
    }
  }

  /** The highest token of a kind of probe that is settled; 0 if none is. */
  long settledToken(String marker) {
    return settled.getOrDefault(marker, 0L);
  }
}
