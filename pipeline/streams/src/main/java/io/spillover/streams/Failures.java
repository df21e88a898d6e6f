package io.spillover.streams;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;

/** Turns the failures of Kafka's futures into what callers expect. */
public final class Failures {
  private Failures() {}

  /** The innermost cause, in its own words. */
  public static String rootMessage(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
  }

  /** Whether an ACL is missing. */
  public static boolean isAuthorizationFailure(Throwable failure) {
    return causes(failure).anyMatch(AuthorizationException.class::isInstance);
  }

  /**
   * Whether it is one of the ways in which an outage or a long pause ends a transaction, so that a
   * new thread can go on. A coordinator that has crashed may also fence a static member that has no
   * twin.
   */
  public static boolean isLostTransaction(Throwable failure) {
    return causes(failure)
        .anyMatch(
            cause ->
                cause instanceof InvalidTxnStateException
                    || cause instanceof ApplicationRecoverableException
                    || cause instanceof FencedInstanceIdException
                    || cause instanceof TransactionAbortableException
                    || cause instanceof OutOfOrderSequenceException
                    || cause instanceof RetriableException);
  }

  /** The first of a failure and its causes that is of a type. */
  public static <T extends Throwable> Optional<T> cause(Throwable failure, Class<T> type) {
    return causes(failure).filter(type::isInstance).map(type::cast).findFirst();
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
  }

  /** Waits for a future; a failure is thrown as Kafka's own exception. */
  public static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (InterruptedException e) {
      throw cancelled(e);
    }
  }

  public static void pause(Duration duration) {
    try {
      Thread.sleep(duration.toMillis());
    } catch (InterruptedException e) {
      throw cancelled(e);
    }
  }

  /** Runs a step of closing down, which a pending interrupt would cut short. */
  public static void uninterrupted(Runnable step) {
    boolean interrupted = Thread.interrupted();
    try {
      step.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  public static CancellationException cancelled(InterruptedException cause) {
    Thread.currentThread().interrupt();
    CancellationException cancelled = new CancellationException("interrupted");
    cancelled.initCause(cause);
    return cancelled;
  }
}
