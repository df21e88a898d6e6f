package io.spillover.streams.schedule;

import io.spillover.streams.codec.ResultId;
import io.spillover.streams.codec.Trigger;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.streams.store.Publication;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.spec.Study;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The results that may be out of date, oldest first within each job. That one is pending is stored,
 * and cleared in the transaction that publishes it; when it is due lives on the heap, so after a
 * restart all are due at once.
 */
public final class PendingResults {
  private final PrefixedStore stored;
  private final long debounce;
  private final long maxWait;
  private final Map<String, Map<Integer, Item>> byJob = new LinkedHashMap<>();
  private int size;

  /** A pending result. Any number of changes coalesce into it. */
  static final class Item {
    final ResultId id;
    private long firstInvalidated;
    private long lastInvalidated;
    private boolean urgent;
    private boolean edited;
    private boolean running;

    /**
     * The number of the last probe that had passed when the oldest change that is not yet published
     * came.
     */
    private long probe;

    /** Holds the changes that came after the running computation took its inputs. */
    private @Nullable Item successor;

    private Item(ResultId id, long now, long probe) {
      this.id = id;
      this.firstInvalidated = now;
      this.probe = probe;
    }
  }

  public PendingResults(PrefixedStore stored, Study study) {
    this.stored = stored;
    debounce = study.debounce().toMillis();
    maxWait = study.maxWait().toMillis();
    stored.scanAll((key, value) -> add(new Item(ResultId.read(key), 0, 0)));
  }

  /** {@code cause} is {@code QUIET} for a change that can wait for the debounce delay. */
  public void invalidate(ResultId id, Trigger cause, long now, long probe) {
    Item item = items(id.job()).get(id.period());
    if (item == null) {
      item = add(new Item(id, now, probe));
      stored.put(id::write, value -> value);
    } else if (item.running) {
      // The running computation is left to finish, so a steady flow of changes cannot starve it.
      if (item.successor == null) {
        item.successor = new Item(id, now, probe);
      }
      item = item.successor;
    }
    item.lastInvalidated = now;
    item.urgent |= cause != Trigger.QUIET;
    item.edited |= cause == Trigger.STUDY_EDITED;
  }

  Set<String> jobs() {
    return byJob.keySet();
  }

  /** Up to {@code most} of a job's items that should start now. A waiting probe hurries them. */
  List<Item> due(String job, long now, long probe, int most) {
    return items(job).values().stream()
        .filter(item -> !item.running)
        .filter(
            item ->
                item.urgent
                    || item.probe < probe
                    || now - item.lastInvalidated >= debounce
                    || now - item.firstInvalidated >= maxWait)
        .limit(most)
        .toList();
  }

  /** Why an item's result is computed now. */
  Trigger trigger(Item item, long now, Publication last, Inputs inputs) {
    if (item.edited) {
      return Trigger.STUDY_EDITED;
    }
    if (inputs.isFinal()) {
      return last.isFinal() ? Trigger.REVISED : Trigger.CLOSED;
    }
    return now - item.firstInvalidated >= maxWait && now - item.lastInvalidated < debounce
        ? Trigger.MAX_WAIT
        : Trigger.QUIET;
  }

  void start(Item item) {
    item.running = true;
  }

  void finish(Item item) {
    items(item.id.job()).remove(item.id.period());
    size--;
    if (item.successor == null) {
      stored.delete(item.id::write);
    } else {
      add(item.successor);
    }
  }

  public int size() {
    return size;
  }

  int size(String job) {
    return byJob.getOrDefault(job, Map.of()).size();
  }

  /** The last probe before which nothing is pending, given the last that has passed. */
  long settled(long probe) {
    return byJob.values().stream()
        .flatMap(items -> items.values().stream())
        .mapToLong(item -> item.probe)
        .reduce(probe, Math::min);
  }

  private Item add(Item item) {
    items(item.id.job()).put(item.id.period(), item);
    size++;
    return item;
  }

  private Map<Integer, Item> items(String job) {
    return byJob.computeIfAbsent(job, unused -> new LinkedHashMap<>());
  }
}
