package io.spillover.spatial.internal.linalg;

import io.spillover.spatial.internal.support.EstimationException;

/**
 * A factorisation has too much fill-in to fit in memory. The limit is fixed, so every machine
 * agrees on it.
 */
public final class FillInException extends EstimationException {
  private static final long serialVersionUID = 1L;

  /** 512 MiB of doubles. */
  public static final long MAX_ENTRIES = 1L << 26;

  public FillInException() {
    super(
        "Factorising the weights causes too much fill-in, and needs over 512 MiB. Keep"
            + " only each unit's strongest links.");
  }

  public static void check(long entries) {
    if (entries > MAX_ENTRIES) {
      throw new FillInException();
    }
  }
}
