package io.spillover.streams;

import io.spillover.study.UserError;

/** The version of the internal topics and the stores. */
public final class StoredFormat {
  /** The newest that this release reads and writes. */
  public static final int CURRENT = 4;

  /** The first that marks a rebuild and a wait apart from users' probes. */
  public static final int OWN_MARKERS = 3;

  private StoredFormat() {}

  /** Refuses data that a later release wrote. */
  public static void requireReadable(int format) {
    if (format > CURRENT) {
      throw new UserError(
          "the stored data have format "
              + format
              + " and this version reads "
              + CURRENT
              + "; run the newer Spillover that wrote them");
    }
  }
}
