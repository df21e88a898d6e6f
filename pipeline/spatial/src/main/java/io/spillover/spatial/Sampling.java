package io.spillover.spatial;

import java.util.OptionalInt;

/**
 * How long a sampler runs. Both counts are over all {@link #CHAINS} chains, and are rounded up to
 * give each the same share.
 *
 * @param draws those kept; if empty, the chains run until they have converged, up to {@link
 *     #MAX_DRAWS}
 * @param burnIn those discarded while the proposals adapt; never under 100 for each chain
 * @param threads the most to use, which changes no result
 */
public record Sampling(OptionalInt draws, OptionalInt burnIn, int threads) {
  /** The number of chains in every run. */
  public static final int CHAINS = 4;

  /** The most draws that a run of no set length keeps. */
  public static final int MAX_DRAWS = 200_000;

  /** Runs until convergence, on all cores. */
  public static final Sampling DEFAULT =
      new Sampling(OptionalInt.empty(), OptionalInt.empty(), Integer.MAX_VALUE);

  /** Split R-hat needs a few draws in each half of each chain. */
  private static final int MIN_DRAWS = 10 * CHAINS;

  public Sampling {
    requireAtLeast("draws", draws.orElse(MIN_DRAWS), MIN_DRAWS);
    requireAtLeast("burn_in", burnIn.orElse(0), 0);
    requireAtLeast("threads", threads, 1);
  }

  private static void requireAtLeast(String name, int value, int least) {
    if (value < least) {
      throw new IllegalArgumentException(name + " is " + value + "; give " + least + " or more");
    }
  }

  /**
   * Sets the number of draws to keep.
   *
   * @throws IllegalArgumentException if it is under 40
   */
  public Sampling withDraws(int kept) {
    return new Sampling(OptionalInt.of(kept), burnIn, threads);
  }

  /**
   * Sets the number of draws to discard first.
   *
   * @throws IllegalArgumentException if it is negative
   */
  public Sampling withBurnIn(int discarded) {
    return new Sampling(draws, OptionalInt.of(discarded), threads);
  }

  /**
   * Limits the number of threads.
   *
   * @throws IllegalArgumentException if it is under 1
   */
  public Sampling withThreads(int most) {
    return new Sampling(draws, burnIn, most);
  }
}
