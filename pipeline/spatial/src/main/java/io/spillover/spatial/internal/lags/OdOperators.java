package io.spillover.spatial.internal.lags;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Weights among dyads from weights among units: I ⊗ W, W ⊗ I or W ⊗ W, restricted to the sample's
 * rows and then normalised by row. The scale of a row of W cancels, so its own normalisation makes
 * no difference.
 */
public final class OdOperators {
  /**
   * The limit on the links of all a sample's operators. A sampler holds each link about five times,
   * in 12 bytes.
   */
  public static final long MAX_LINKS = 6_000_000;

  /** The units' eigenvalues, and a table of all their pairs, must be affordable. */
  private static final int MAX_UNITS = 1000;

  private final Rows rows;
  private final Weights units;
  private final Weights identity;
  private final int[][] rowOf;

  /**
   * Indexes the rows.
   *
   * @throws EstimationException if the weights are not among the rows' units, or a dyad comes twice
   */
  public OdOperators(Rows rows, Weights weights) {
    int n = rows.units().size();
    if (weights.size() != n) {
      throw new EstimationException(
          "The weights are among %s, but the dyads are among %s. Give weights among the dyads' units."
              .formatted(Messages.count(weights.size(), "unit"), n));
    }
    if (n > MAX_UNITS) {
      throw new EstimationException(
          "The dyads are among %s units, and the limit is %s. Merge or drop units."
              .formatted(n, MAX_UNITS));
    }
    this.rows = rows;
    units = Normalization.ROW.apply(weights);
    identity = WeightMatrices.wrap(SparseMatrix.identity(n));
    rowOf = new int[n][n];
    for (int[] line : rowOf) {
      Arrays.fill(line, -1);
    }
    for (int row = 0; row < rows.size(); row++) {
      if (rowOf[rows.source(row)][rows.target(row)] >= 0) {
        throw new EstimationException(
            "The dyad " + rows.label(row) + " has two rows in one period.");
      }
      rowOf[rows.source(row)][rows.target(row)] = row;
    }
  }

  /** Whether the rows are dyads that these weights make operators for. */
  public static boolean suit(Rows rows, Weights weights) {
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

  public static void requireWithinLimit(long links) {
    if (links > MAX_LINKS) {
      throw new EstimationException(
          "The weights make at least %s links among dyads, and the limit is %s. Keep only each unit's nearest neighbours, leave out rho_w, or shorten the window."
              .formatted(links, MAX_LINKS));
    }
  }

  /** W, normalised by row. */
  public Weights units() {
    return units;
  }

  /** The links of an operator, counting those to absent dyads. */
  public long mostLinks(Dependence kind) {
    Weights sources = lagsOrigin(kind) ? units : identity;
    Weights targets = lagsDestination(kind) ? units : identity;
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
  public Weights of(Dependence kind, boolean zeroed) {
    Weights sources = lagsOrigin(kind) ? units : identity;
    Weights targets = lagsDestination(kind) ? units : identity;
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

  /** The lags of a model, in the order of their coefficients. */
  public static List<Dependence> kinds(FlowOptions options) {
    return options.dependence().stream().sorted().toList();
  }

  public static boolean lagsOrigin(Dependence kind) {
    return kind != Dependence.DESTINATION;
  }

  public static boolean lagsDestination(Dependence kind) {
    return kind != Dependence.ORIGIN;
  }
}
