package io.spillover.spatial.internal.support;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.ejml.data.DMatrixRMaj;
import org.ejml.interfaces.decomposition.DecompositionInterface;

/** Lets long computations stop when their thread is interrupted. */
public final class Interrupts {
  /** Up to this size, a matrix's eigenvalues take a fraction of a second. */
  private static final int QUICK = 300;

  private Interrupts() {}

  /** Throws if the thread is interrupted, and leaves its flag set. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the computation was interrupted");
    }
  }

  /**
   * Runs one of EJML's iterative decompositions, which never check for interruption. A large one
   * has a thread of its own, which an interrupted caller leaves to end by itself: within seconds,
   * since the limits on units and fixed effects keep the matrix to about 1,000 rows.
   */
  public static boolean decompose(DecompositionInterface<DMatrixRMaj> solver, DMatrixRMaj matrix) {
    check();
    if (matrix.numRows <= QUICK) {
      return solver.decompose(matrix);
    }
    FutureTask<Boolean> task = new FutureTask<>(() -> solver.decompose(matrix));
    Thread thread = new Thread(task, "spillover-decomposition");
    thread.setDaemon(true);
    thread.start();
    return result(task);
  }

  /** Waits for another thread's result, and rethrows its exception. */
  static <T> T result(Future<T> task) {
    try {
      return task.get();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the computation was interrupted");
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof Error error) {
        throw error;
      }
      throw failed.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failed);
    }
  }
}
