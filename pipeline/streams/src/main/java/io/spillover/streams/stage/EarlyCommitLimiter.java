package io.spillover.streams.stage;

/**
 * Lets an instance commit ahead of its interval while it has little to do. A change passes four
 * commits on its way, and would spend most of its time waiting for them.
 */
public final class EarlyCommitLimiter {
  /** A stage that passes on this much in one commit gains more from long ones. */
  private static final int BUSY_MESSAGES = 200;

  /** Early commits are earned at one in this time, and up to {@link #MOST_SAVED} are saved. */
  private static final long EARNED_MILLIS = 100;

  private static final int MOST_SAVED = 8;

  /** The time up to which what was earned has been spent. */
  private long spentUntil;

  synchronized void committed(int messages, long now) {
    if (messages >= BUSY_MESSAGES) {
      spentUntil = now + 5 * EARNED_MILLIS;
    }
  }

  synchronized boolean allowsEarlyCommit(long now) {
    long next = Math.max(spentUntil, now - MOST_SAVED * EARNED_MILLIS) + EARNED_MILLIS;
    if (next <= now) {
      spentUntil = next;
    }
    return next <= now;
  }
}
