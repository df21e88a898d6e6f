package io.spillover.spatial.internal.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs numbered tasks in parallel. No result depends on the number of threads. */
public record Workers(int threads) {
  public static final Workers ALL = new Workers(Integer.MAX_VALUE);
  public static final Workers ONE = new Workers(1);

  /** The memory that concurrent tasks may use together: a third of the heap. */
  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 3;

  /** As many of these workers as memory allows, if each task holds so many bytes. */
  public Workers limitedByMemory(long bytes) {
    return new Workers((int) Math.max(1, Math.min(threads, MAX_BYTES / Math.max(1, bytes))));
  }

  /**
   * The workers for the parts of one task: all, if memory lets only one such task run at a time.
   */
  public Workers forSubtasks(long bytes) {
    return limitedByMemory(bytes).threads == 1 ? this : ONE;
  }

  /** Runs a task once on each thread, with its own number and the number of threads. */
  public void runPartitioned(PartitionedTask task) {
    int parts = used(Integer.MAX_VALUE);
    map(
        parts,
        k -> {
          task.run(k, parts);
          return k;
        });
  }

  /** Work that is split into parts, each of which writes to its own locations. */
  public interface PartitionedTask {
    void run(int part, int parts);
  }

  private int used(int tasks) {
    return Math.min(Math.min(threads, tasks), Runtime.getRuntime().availableProcessors());
  }

  /**
   * The tasks' results, in order; or the failure of the first that fails. No thread outlives the
   * call, even if the caller is interrupted.
   */
  public <T> List<T> map(int count, IntFunction<T> task) {
    int used = used(count);
    if (used <= 1) {
      return IntStream.range(0, count).mapToObj(task).toList();
    }
    List<FutureTask<T>> tasks =
        IntStream.range(0, count).mapToObj(k -> new FutureTask<>(() -> task.apply(k))).toList();
    Queue<Runnable> waiting = new ConcurrentLinkedQueue<>(tasks);
    List<Thread> pool = new ArrayList<>();
    try {
      for (int k = 0; k < used; k++) {
        Thread thread = new Thread(() -> drain(waiting), "spillover-worker-" + k);
        thread.setDaemon(true);
        thread.start();
        pool.add(thread);
      }
      return tasks.stream().map(Interrupts::result).toList();
    } finally {
      waiting.clear();
      pool.forEach(Thread::interrupt);
      pool.forEach(Workers::await);
    }
  }

  private static void drain(Queue<Runnable> waiting) {
    for (Runnable next = waiting.poll(); next != null; next = waiting.poll()) {
      next.run();
    }
  }

  private static void await(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException again) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
