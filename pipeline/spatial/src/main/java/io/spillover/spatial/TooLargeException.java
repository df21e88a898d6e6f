package io.spillover.spatial;

/** A factorisation would not fit in memory. The limit is fixed, so every machine agrees on it. */
final class TooLargeException extends UnfitException {
  private static final long serialVersionUID = 1L;

  /** 512 MiB of doubles. */
  static final long MAX_ENTRIES = 1L << 26;

  TooLargeException() {
    super(
        "The weights link so many distant units that factorising them needs over 512 MiB. Keep"
            + " only each unit's strongest links.");
  }

  static void check(long entries) {
    if (entries > MAX_ENTRIES) {
      throw new TooLargeException();
    }
  }
}
