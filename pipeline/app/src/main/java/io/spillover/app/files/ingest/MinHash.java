package io.spillover.app.files.ingest;

import java.util.NavigableSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;

/**
 * A bottom-k MinHash sketch: the least hashes of a set's members, which estimate the overlap of two
 * sets (Broder 1997). It is exact for small sets.
 */
final class MinHash {
  private static final int SIZE = 256;

  private final NavigableSet<Long> least = new TreeSet<>();

  void add(long member) {
    long hash = new SplittableRandom(member).nextLong();
    if ((least.size() < SIZE || hash < least.last()) && least.add(hash) && least.size() > SIZE) {
      least.pollLast();
    }
  }

  /** The share of this set's members that another has too; 0 if it has none. */
  double shareIn(MinHash other) {
    Set<Long> comparable =
        other.least.size() < SIZE ? least : least.headSet(other.least.last(), true);
    return comparable.stream()
        .mapToInt(hash -> other.least.contains(hash) ? 1 : 0)
        .average()
        .orElse(0);
  }
}
