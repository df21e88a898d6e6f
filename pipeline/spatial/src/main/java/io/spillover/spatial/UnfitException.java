package io.spillover.spatial;

import java.util.Objects;
import java.util.function.Supplier;

/** The data do not suit the model. Its message is for the analyst, and ends up in a failed fit. */
sealed class UnfitException extends RuntimeException permits TooLargeException {
  private static final long serialVersionUID = 1;

  UnfitException(String message) {
    super(message);
  }

  /** Runs an estimator's work, and turns this exception into a {@code FAILED} fit. */
  static Fit caught(Supplier<Fit> work) {
    Interrupts.check();
    try {
      return work.get();
    } catch (UnfitException unfit) {
      return Fit.without(Fit.Status.FAILED, Objects.requireNonNull(unfit.getMessage()));
    }
  }
}
