package io.spillover.spatial.internal.support;

import io.spillover.spatial.Fit;
import java.util.Objects;
import java.util.function.Supplier;

/** The data do not suit the model. Its message is for the analyst, and ends up in a failed fit. */
public class EstimationException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public EstimationException(String message) {
    super(message);
  }

  /** Runs an estimator's work, and turns this exception into a {@code FAILED} fit. */
  public static Fit asFailedFit(Supplier<Fit> work) {
    Interrupts.check();
    try {
      return work.get();
    } catch (EstimationException cause) {
      return Fit.without(Fit.Status.FAILED, Objects.requireNonNull(cause.getMessage()));
    }
  }

  /** Runs work that returns no fit, and reports this exception as the caller's bad argument. */
  public static <T> T asIllegalArgument(Supplier<T> work) {
    try {
      return work.get();
    } catch (EstimationException cause) {
      throw new IllegalArgumentException(cause.getMessage(), cause);
    }
  }
}
