package io.spillover.spatial;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Weights among dyads from weights among units: I ⊗ W, W ⊗ I or W ⊗ W, cut down to the rows at hand
 * and then normalised by row. The scale of a row of W cancels, so its own normalisation is moot.
 */
final class DyadOperators {
  /** Of all a sample's operators. A sampler holds each link about five times, in 12 bytes. */
  static final long MAX_LINKS = 6_000_000;

  /** Their eigenvalues, and a table of all their pairs, must be affordable. */
  private static final int MAX_UNITS = 1000;

  private final Rows rows;
  private final Weights units;
  private final Weights staying;
  private final int[][] rowOf;

  /**
   * Indexes the rows.
   *
   * @throws UnfitException if the weights are not among the rows' units, or a dyad comes twice
   */
  DyadOperators(Rows rows, Weights weights) {
    int n = rows.units().size();
    if (weights.size() != n) {
      throw new UnfitException(
          "The weights are among %s, but the dyads are among %s. Give weights among the dyads' units."
              .formatted(Wording.count(weights.size(), "unit"), n));
    }
    if (n > MAX_UNITS) {
      throw new UnfitException(
          "The dyads are among %s units, and the limit is %s. Merge or drop units."
              .formatted(n, MAX_UNITS));
    }
    this.rows = rows;
    units = Normalization.ROW.apply(weights);
    SparseMatrix identity = SparseMatrix.identity(n);
    staying = new Weights(identity.start(), identity.column(), identity.value());
    rowOf = new int[n][n];
    for (int[] line : rowOf) {
      Arrays.fill(line, -1);
    }
    for (int row = 0; row < rows.size(); row++) {
      if (rowOf[rows.source(row)][rows.target(row)] >= 0) {
        throw new UnfitException("The dyad " + rows.label(row) + " has two rows in one period.");
      }
      rowOf[rows.source(row)][rows.target(row)] = row;
    }
  }

  /** Whether the rows are dyads that these weights make operators for. */
  static boolean suit(Rows rows, Weights weights) {
    int n = rows.units().size();
    return rows.dyadic()
        && weights.size() == n
        && n <= MAX_UNITS
        && IntStream.range(0, rows.size())
                .collect(
                    BitSet::new,
                    (cells, row) -> cells.set(rows.source(row) * n + rows.target(row)),
                    BitSet::or)
                .cardinality()
            == rows.size();
  }

  static void requireFew(long links) {
    if (links > MAX_LINKS) {
      throw new UnfitException(
          "The weights make at least %s links among dyads, and the limit is %s. Keep only each unit's nearest neighbours, leave out rho_w, or shorten the window."
              .formatted(links, MAX_LINKS));
    }
  }

  /** W, normalised by row. */
  Weights units() {
    return units;
  }

  /** The links of an operator, counting those to absent dyads. */
  long mostLinks(Dependence kind) {
    Weights sources = kind.movesSource() ? units : staying;
    Weights targets = kind.movesTarget() ? units : staying;
    long links = 0;
    for (int row = 0; row < rows.size(); row++) {
      links += (long) degree(sources, rows.source(row)) * degree(targets, rows.target(row));
    }
    return links;
  }

  private static int degree(Weights weights, int unit) {
    return weights.rowStart(unit + 1) - weights.rowStart(unit);
  }

  /** Builds an operator, in which the rows of self-dyads are empty if they are {@code zeroed}. */
  Weights of(Dependence kind, boolean zeroed) {
    Weights sources = kind.movesSource() ? units : staying;
    Weights targets = kind.movesTarget() ? units : staying;
    int most = Math.toIntExact(mostLinks(kind));
    int[] from = new int[most];
    int[] to = new int[most];
    double[] shares = new double[most];
    int count = 0;
    for (int row = 0; row < rows.size(); row++) {
      int i = rows.source(row);
      int j = rows.target(row);
      if (zeroed && i == j) {
        continue;
      }
      int first = count;
      double sum = 0;
      for (int a = sources.rowStart(i); a < sources.rowStart(i + 1); a++) {
        for (int b = targets.rowStart(j); b < targets.rowStart(j + 1); b++) {
          int other = rowOf[sources.column(a)][targets.column(b)];
          double share = sources.weight(a) * targets.weight(b);
          if (other >= 0 && share > 0) {
            from[count] = row;
            to[count] = other;
            shares[count++] = share;
            sum += share;
          }
        }
      }
      for (int link = first; link < count; link++) {
        shares[link] /= sum;
      }
    }
    return Weights.of(rows.size(), from, to, Arrays.copyOf(shares, count));
  }
}
