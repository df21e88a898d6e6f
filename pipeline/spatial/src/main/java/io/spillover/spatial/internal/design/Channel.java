package io.spillover.spatial.internal.design;

import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Slice;
import io.spillover.spatial.internal.lags.JacobianPaths;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The matrix M by which a variable reaches the rows of a slice. It has a column for each owner of
 * the variable: a row, or for a unit's variable in a model of dyads, a unit.
 *
 * @param role without lags, says what M is: I, W, or the indicator of each dyad's source or target.
 *     With lags, says only whose variable it is.
 * @param lags M itself, if the variable passes through lags other than a plain W(x)
 */
public record Channel(Slice slice, Role role, @Nullable JacobianPaths lags) {
  /** Whether the variable is a unit's, and the rows are dyads. */
  public boolean ofMember() {
    return slice.rows().dyadic() && (role == Role.ORIGIN || role == Role.DESTINATION);
  }

  /** The parts of the variable's total effect. */
  public List<Effect> effects() {
    if (!ofMember()) {
      return List.of(Effect.DIRECT, Effect.INDIRECT);
    }
    boolean selfDyads = IntStream.range(0, slice.rows().size()).anyMatch(this::isSelfDyad);
    return List.of(Effect.ORIGIN, Effect.DESTINATION, Effect.NETWORK, Effect.INTRA)
        .subList(0, selfDyads ? 4 : 3);
  }

  /** M·1. */
  public double[] rowSums() {
    double[] ones = Vectors.filled(slice.rows().size(), 1);
    if (lags != null) {
      return lags.rowSums();
    }
    return role == Role.NEIGHBOURS ? TermColumns.rowWeights(slice).times(ones) : ones;
  }

  /** The column of M for one row's own variable. */
  public double[] column(int owner) {
    if (lags != null) {
      return lags.entriesAt(row -> owner)
          .orElseThrow(
              () ->
                  new EstimationException(
                      "the variable's lags link too many units to follow one of them; keep only"
                          + " each unit's strongest links"));
    }
    double[] impulse = new double[slice.rows().size()];
    impulse[owner] = 1;
    return role == Role.NEIGHBOURS ? TermColumns.rowWeights(slice).times(impulse) : impulse;
  }

  /** M written out, for lags or for a row's own variable; empty if it is too large. */
  public Optional<SparseMatrix> matrix() {
    Rows rows = slice.rows();
    if (lags != null) {
      return lags.matrix(ofMember() ? rows.units().size() : rows.size());
    }
    return Optional.of(
        role == Role.NEIGHBOURS
            ? WeightMatrices.matrix(TermColumns.rowWeights(slice))
            : SparseMatrix.identity(rows.size()));
  }

  /**
   * M·1 by the effect that it counts towards in a model without feedback. An effect that M cannot
   * have is left out. If the effects take too long to tell apart, there is only {@code TOTAL}.
   */
  public Map<Effect, double[]> rowSumsByEffect() {
    double[] sums = rowSums();
    Rows rows = slice.rows();
    Map<Effect, double[]> parts = new EnumMap<>(Effect.class);
    if (lags == null) {
      if (!ofMember()) {
        return Map.of(role == Role.NEIGHBOURS ? Effect.INDIRECT : Effect.DIRECT, sums);
      }
      parts.put(role == Role.ORIGIN ? Effect.ORIGIN : Effect.DESTINATION, where(sums, false));
      if (effects().contains(Effect.INTRA)) {
        parts.put(Effect.INTRA, where(sums, true));
      }
      return parts;
    }
    Optional<double[]> own =
        lags.entriesAt(ofMember() ? rows::source : IntUnaryOperator.identity());
    if (own.isEmpty()) {
      return Map.of(Effect.TOTAL, sums);
    }
    double[] rest = Vectors.plus(sums, -1, own.get());
    if (ofMember()) {
      double[] received = where(lags.entriesAt(rows::target).orElseThrow(), false);
      parts.put(Effect.ORIGIN, where(own.get(), false));
      parts.put(Effect.DESTINATION, received);
      parts.put(Effect.NETWORK, Vectors.plus(rest, -1, received));
      parts.put(Effect.INTRA, where(own.get(), true));
      parts.keySet().retainAll(effects());
    } else {
      parts.put(Effect.DIRECT, own.get());
      parts.put(Effect.INDIRECT, rest);
    }
    return parts;
  }

  private double[] where(double[] values, boolean selfDyad) {
    return IntStream.range(0, values.length)
        .mapToDouble(row -> isSelfDyad(row) == selfDyad ? values[row] : 0)
        .toArray();
  }

  private boolean isSelfDyad(int row) {
    return slice.rows().source(row) == slice.rows().target(row);
  }
}
