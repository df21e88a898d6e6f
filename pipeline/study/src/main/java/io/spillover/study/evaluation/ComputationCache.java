package io.spillover.study.evaluation;

import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets jobs share a costly step, such as a fit. A value follows from its data alone, so one that is
 * no longer here, or was made on another instance, is simply made again.
 */
public final class ComputationCache<T> {
  private static final int CAPACITY = 4096;

  private final Map<String, Slot<T>> slots = new LinkedHashMap<>();

  private static final class Slot<T> {
    private final String data;
    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable SoftReference<T> value;

    Slot(String data) {
      this.data = data;
    }
  }

  /** A name has one slot: a value from other data takes the place of the last. */
  public T get(String name, String data, Supplier<T> computation) {
    Slot<T> slot = slot(name, data);
    try {
      slot.lock.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    try {
      T value = slot.value == null ? null : slot.value.get();
      if (value == null) {
        value = computation.get();
        slot.value = new SoftReference<>(value);
      }
      return value;
    } finally {
      slot.lock.unlock();
    }
  }

  private synchronized Slot<T> slot(String name, String data) {
    if (slots.size() >= CAPACITY && !slots.containsKey(name)) {
      slots.remove(slots.keySet().iterator().next());
    }
    return slots.compute(
        name, (same, slot) -> slot != null && slot.data.equals(data) ? slot : new Slot<>(data));
  }
}
