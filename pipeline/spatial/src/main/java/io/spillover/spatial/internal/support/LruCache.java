package io.spillover.spatial.internal.support;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe cache, bounded in bytes, that evicts the least recently used entry. A value must be
 * a pure function of its key, so that no result can tell a hit from a miss.
 */
public final class LruCache {
  public static final LruCache SHARED =
      new LruCache(Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8));

  /** A value that knows an upper bound on the memory of itself and its key. */
  public interface Sized {
    long bytes();
  }

  private record Entry(Sized value, long bytes) {}

  private final long capacity;
  private final Map<Object, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long held;

  LruCache(long capacity) {
    this.capacity = capacity;
  }

  /** Computes outside the lock: two threads may do the same work, but neither waits. */
  public <T extends Sized> T get(Object key, Class<T> type, Supplier<T> compute) {
    Entry known = find(key);
    if (known != null) {
      return type.cast(known.value);
    }
    T value = compute.get();
    keep(key, new Entry(value, value.bytes()));
    return value;
  }

  public synchronized void clear() {
    entries.clear();
    held = 0;
  }

  private synchronized @Nullable Entry find(Object key) {
    return entries.get(key);
  }

  private synchronized void keep(Object key, Entry entry) {
    if (entry.bytes > capacity || entries.putIfAbsent(key, entry) != null) {
      return;
    }
    held += entry.bytes;
    for (Iterator<Entry> oldest = entries.values().iterator(); held > capacity; ) {
      held -= oldest.next().bytes;
      oldest.remove();
    }
  }
}
