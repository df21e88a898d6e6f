package io.spillover.spatial;

import java.util.OptionalInt;

/**
 * How long a sampler runs. Both counts are over all {@link #CHAINS} chains, and are rounded up to
 * give each the same share.
 *
 * @param draws those kept; if empty, the chains run until they have mixed, up to {@link #MAX_DRAWS}
 * @param burnIn those discarded while the proposals adapt; never under 100 for each chain
 * @param threads the most to use, which changes no result
 */
public record Sampling(OptionalInt draws, OptionalInt burnIn, int threads) {
  public static final int CHAINS = 4;
  public static final int MAX_DRAWS = 200_000;

  /** Until mixed, on all cores. */
  public static final Sampling DEFAULT =
      new Sampling(OptionalInt.empty(), OptionalInt.empty(), Integer.MAX_VALUE);

  /** Each half of each chain needs a few. */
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

  public Sampling withDraws(int kept) {
    return new Sampling(OptionalInt.of(kept), burnIn, threads);
  }

  public Sampling withBurnIn(int discarded) {
    return new Sampling(draws, OptionalInt.of(discarded), threads);
  }

  public Sampling withThreads(int most) {
    return new Sampling(draws, burnIn, most);
  }
}
