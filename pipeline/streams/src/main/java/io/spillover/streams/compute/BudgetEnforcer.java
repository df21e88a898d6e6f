package io.spillover.streams.compute;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds computations to their {@link Budget}, by interrupting them.
 *
 * <p>The JVM does not say whose an object is. So when the heap has grown by more than the budget
 * since a computation began, or is nearly full, the likeliest is stopped, and what that frees is
 * measured: that is what it held. One that turns out to be innocent starts again.
 */
public final class BudgetEnforcer implements AutoCloseable {
  private static final long WATCH_MILLIS = 20;
  private static final long NEARLY_FULL = Runtime.getRuntime().maxMemory() / 10 * 9;

  /** On its last attempt a computation is stopped only if the heap is nearly full. */
  private static final int ATTEMPTS = 3;

  private final Budget budget;
  private final Consumer<Budget.Part> overruns;
  private final Set<Run> runs = new HashSet<>();
  private final Thread watcher = new Thread(this::watch, "spillover-budget");

  private long nextCollection = System.nanoTime();

  private static final class Run {
    private final Thread thread = Thread.currentThread();
    private final long startedAt = System.nanoTime();
    private final long allocatedBefore = HeapUsage.allocatedBy(thread);
    private final int attempt;
    private long heapBefore = HeapUsage.tenured();
    private long heapWhenStopped;
    private Budget.@Nullable Part exceeded;

    Run(int attempt) {
      this.attempt = attempt;
    }

    long allocated() {
      return HeapUsage.allocatedBy(thread) - allocatedBefore;
    }
  }

  public BudgetEnforcer(Budget budget, Consumer<Budget.Part> overruns) {
    this.budget = budget;
    this.overruns = overruns;
    watcher.setDaemon(true);
    if (!budget.equals(Budget.NONE)) {
      watcher.start();
    }
  }

  /**
   * Does some work on the caller's thread.
   *
   * @param work ends with a CancellationException when it is interrupted
   * @param failure makes the outcome of work that passed its budget, from the reason
   */
  public <T> T run(Supplier<T> work, Function<String, T> failure) {
    for (int attempt = 1; ; attempt++) {
      Run run = enter(attempt);
      try {
        return work.get();
      } catch (CancellationException e) {
        if (leave(run) == null) {
          throw e;
        }
      } finally {
        leave(run);
      }
      Budget.Part passed = requireNonNull(run.exceeded);
      if (passed == Budget.Part.TIME || attempt == ATTEMPTS || heldTooMuch(run)) {
        overruns.accept(passed);
        return failure.apply(budget.overrunMessage(passed));
      }
    }
  }

  @Override
  public void close() {
    watcher.interrupt();
  }

  private boolean heldTooMuch(Run run) {
    // Short of the whole budget, as others allocate between the two measurements.
    return run.heapWhenStopped - HeapUsage.live() > 0.8 * Math.min(budget.bytes(), NEARLY_FULL / 2);
  }

  private synchronized Run enter(int attempt) {
    Run run = new Run(attempt);
    runs.add(run);
    notifyAll();
    return run;
  }

  private synchronized Budget.@Nullable Part leave(Run run) {
    if (runs.remove(run) && run.exceeded != null) {
      Thread.interrupted();
    }
    return run.exceeded;
  }

  private synchronized void watch() {
    try {
      while (true) {
        wait(runs.isEmpty() ? 0 : WATCH_MILLIS);
        long now = System.nanoTime();
        runs.stream()
            .filter(run -> run.exceeded == null && now - run.startedAt > budget.time().toNanos())
            .forEach(run -> stop(run, Budget.Part.TIME));
        if (now - nextCollection >= 0) {
          checkMemory();
        }
      }
    } catch (InterruptedException closed) {
      // The pipeline is stopping.
    }
  }

  private void checkMemory() {
    // One at a time, so that what is freed is that one's.
    if (runs.stream().anyMatch(run -> run.exceeded == Budget.Part.MEMORY)
        || suspect(HeapUsage.tenured()).isEmpty()) {
      return;
    }
    long start = System.nanoTime();
    long live = HeapUsage.live();
    // Collections that we ask for take at most a fifth of the time.
    nextCollection = start + 5 * (System.nanoTime() - start);
    suspect(live)
        .ifPresent(
            run -> {
              run.heapWhenStopped = live;
              stop(run, Budget.Part.MEMORY);
            });
  }

  /** Of those that may hold too much, the least often suspected, then the fastest to allocate. */
  private Optional<Run> suspect(long heap) {
    long now = System.nanoTime();
    runs.forEach(run -> run.heapBefore = Math.min(run.heapBefore, heap));
    return runs.stream()
        .filter(run -> run.exceeded == null)
        .filter(
            run ->
                (heap > NEARLY_FULL && heap - run.heapBefore > NEARLY_FULL / 10)
                    || (run.attempt < ATTEMPTS && heap - run.heapBefore > budget.bytes()))
        .min(
            Comparator.<Run>comparingInt(run -> run.attempt)
                .thenComparingDouble(run -> -run.allocated() / (now - run.startedAt + 1.0)));
  }

  private static void stop(Run run, Budget.Part passed) {
    run.exceeded = passed;
    run.thread.interrupt();
  }
}
