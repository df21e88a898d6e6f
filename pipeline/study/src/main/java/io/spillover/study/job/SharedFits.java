package io.spillover.study.job;

import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Sample;
import io.spillover.study.Model;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Lets a model's job and its scenarios' share one fit. A fit follows from its data alone, so one
 * that is no longer here, or was made on another instance, is simply made again.
 */
final class SharedFits {
  private static final int CAPACITY = 256;

  /** Without jobs to share with, only a what-if asks again, and for a recent fit. */
  private static final int RECENT = 4;

  private final Estimator estimator;
  private final int capacity;
  private final Map<String, Slot> slots = new LinkedHashMap<>();

  private static final class Slot {
    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable SoftReference<Fit> fit;
  }

  SharedFits(Model model, boolean shared) {
    this.estimator = model.estimator();
    this.capacity = shared ? CAPACITY : RECENT;
  }

  Fit fit(Inputs inputs, Sample sample) {
    Slot slot = slot(inputs);
    try {
      slot.lock.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    try {
      Fit fit = slot.fit == null ? null : slot.fit.get();
      if (fit == null) {
        fit = estimator.fit(sample);
        slot.fit = new SoftReference<>(fit);
      }
      return fit;
    } finally {
      slot.lock.unlock();
    }
  }

  /** A period has one slot: newer data take the place of older. */
  private synchronized Slot slot(Inputs inputs) {
    String period = inputs.period() + " ";
    String key = period + inputs.data();
    slots.keySet().removeIf(other -> other.startsWith(period) && !other.equals(key));
    if (slots.size() >= capacity && !slots.containsKey(key)) {
      slots.remove(slots.keySet().iterator().next());
    }
    return slots.computeIfAbsent(key, unused -> new Slot());
  }
}
