package io.spillover.streams.compute;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/**
 * Computes results off the stream thread, in one queue per job. Queues take turns at the cores, and
 * a computation that has run for a while stops counting against them. So a slow model holds up a
 * quick one by at most that while, and has at most half the cores to itself.
 */
public final class FitExecutor implements AutoCloseable {
  private static final long SLOW_NANOS = Duration.ofMillis(200).toNanos();
  private static final int MAX_DEPTH = 64;

  private final int cores;

  @SuppressWarnings("ThreadPriorityCheck") // No result depends on it.
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "spillover-fit");
            thread.setDaemon(true);
            // So that ingestion goes first. On Linux it takes a flag that the launchers give.
            thread.setPriority(Thread.MIN_PRIORITY);
            return thread;
          });

  /** The queue that has gone longest without a start comes first. */
  private final Map<String, JobQueue> queues = new LinkedHashMap<>();

  private static final class JobQueue {
    private final Deque<FutureTask<?>> waiting = new ArrayDeque<>();
    private final List<Long> startedAt = new ArrayList<>();
    private long typicalNanos = SLOW_NANOS;
  }

  public FitExecutor(int cores) {
    this.cores = cores;
  }

  public synchronized <T> Future<T> submit(String job, Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    queue(job).waiting.add(task);
    dispatch();
    return task;
  }

  /**
   * How many of a job's results a planner should have under way: enough to keep busy until its next
   * turn, and few enough that their inputs are still fresh when they start.
   */
  public synchronized int queueDepth(String job) {
    return (int)
        Math.max(1, Math.min(MAX_DEPTH, SLOW_NANOS / 2 / Math.max(1, queue(job).typicalNanos)));
  }

  /** Starts what there is room for. Time makes room too, so planners call this on every turn. */
  public synchronized void dispatch() {
    while (!threads.isShutdown() && fresh() < cores) {
      String job =
          queues.entrySet().stream()
              .filter(
                  entry ->
                      !entry.getValue().waiting.isEmpty()
                          && entry.getValue().startedAt.size() < Math.max(1, cores / 2))
              .map(Map.Entry::getKey)
              .findFirst()
              .orElse(null);
      if (job == null) {
        return;
      }
      JobQueue queue = requireNonNull(queues.remove(job));
      queues.put(job, queue);
      FutureTask<?> task = queue.waiting.remove();
      long start = System.nanoTime();
      queue.startedAt.add(start);
      threads.execute(
          () -> {
            task.run();
            finished(queue, start);
          });
    }
  }

  @Override
  public synchronized void close() {
    threads.shutdownNow();
  }

  private synchronized void finished(JobQueue queue, long start) {
    queue.startedAt.remove(Long.valueOf(start));
    // Rises at once and falls by halves, so that one trivial result does not deepen a slow queue.
    queue.typicalNanos = Math.max(System.nanoTime() - start, queue.typicalNanos / 2);
    dispatch();
  }

  private long fresh() {
    long now = System.nanoTime();
    return queues.values().stream()
        .flatMap(queue -> queue.startedAt.stream())
        .filter(start -> now - start < SLOW_NANOS)
        .count();
  }

  private JobQueue queue(String job) {
    return queues.computeIfAbsent(job, unused -> new JobQueue());
  }
}
