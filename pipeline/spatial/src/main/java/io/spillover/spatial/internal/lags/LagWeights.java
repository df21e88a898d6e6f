package io.spillover.spatial.internal.lags;

import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.SpatialLag.Form;
import io.spillover.spatial.SpatialLag.Link;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.weights.WeightScaling;
import java.util.Arrays;

/**
 * A {@link SpatialLag} as a matrix, read a row at a time: the weight of each observed cell in each
 * cell's lag. Cells are laid out as in {@link SpatialLag#apply}.
 */
final class LagWeights {
  /** Takes the entries of a row. A column may come twice, and its values then add up. */
  interface Entries {
    void add(int column, double value);
  }

  private final SpatialLag spec;
  private final Weights raw;
  private final Weights weights;
  private final int n;

  /** 1 for a cell that enters lags, else 0. */
  private final double[] present;

  /** The divisor of each cell's lag. */
  private final double[] mass;

  LagWeights(SpatialLag spec, Weights raw, double[] values) {
    LagOperator.requireSize(spec, raw, values);
    this.spec = spec;
    this.raw = raw;
    n = raw.size();
    weights = LagOperator.oriented(spec, spec.standardize() ? WeightScaling.nearOne(raw) : raw);
    present = new double[values.length];
    Arrays.setAll(
        present,
        cell ->
            Double.isFinite(values[cell]) && LagOperator.enters(spec, cell / n, cell % n) ? 1 : 0);
    mass = spec.standardize() ? LagOperator.sums(spec, weights, present) : new double[0];
  }

  /** The matrix times a column, without visiting its entries. */
  double[] times(double[] column) {
    double[] observed = new double[column.length];
    Arrays.setAll(observed, cell -> present[cell] == 0 ? Double.NaN : column[cell]);
    double[] lag = LagOperator.apply(spec, raw, observed);
    Arrays.setAll(lag, cell -> Double.isNaN(lag[cell]) ? 0 : lag[cell]);
    return lag;
  }

  /** About how many entries a row has. */
  double meanEntries() {
    double degree = (double) weights.links() / Math.max(1, n);
    if (spec.form() == Form.MONADIC || LagOperator.isSpecific(spec.form())) {
      return degree;
    }
    return switch (spec.link()) {
      case IK, KI, JM, MJ -> degree * n;
      case IK_PLUS_JM, KI_PLUS_MJ -> 2 * degree * n;
      case IK_TIMES_JM, KI_TIMES_MJ -> degree * degree;
    };
  }

  /** Whether two cells are the same unit or dyad, which never enters its own lag. */
  boolean isOwn(int cell, int other) {
    return cell == other || (spec.form() == Form.UNDIRECTED_DYAD && reversed(cell) == other);
  }

  private int reversed(int cell) {
    return cell % n * n + cell / n;
  }

  void row(int position, Entries entries) {
    int cell =
        spec.form() == Form.UNDIRECTED_DYAD ? Math.min(position, reversed(position)) : position;
    double divisor = spec.standardize() ? mass[cell] : 1;
    if (divisor == 0) {
      return;
    }
    Entries observed =
        (other, weight) -> {
          if (present[other] > 0 && admits(cell, other)) {
            entries.add(other, weight / divisor);
          }
        };
    if (spec.form() == Form.MONADIC) {
      links(cell, observed);
    } else if (cell / n != cell % n) {
      dyads(cell / n, cell % n, observed);
    }
  }

  private void dyads(int i, int j, Entries entries) {
    Link link = spec.link();
    if (link == Link.IK_TIMES_JM || link == Link.KI_TIMES_MJ) {
      links(i, (k, first) -> links(j, (m, second) -> entries.add(k * n + m, first * second)));
      return;
    }
    if (link != Link.JM && link != Link.MJ) {
      links(i, (k, weight) -> partners(j, weight, (m, same) -> entries.add(k * n + m, same)));
    }
    if (link != Link.IK && link != Link.KI) {
      links(j, (m, weight) -> partners(i, weight, (k, same) -> entries.add(k * n + m, same)));
    }
  }

  private void links(int unit, Entries entries) {
    for (int link = weights.rowStart(unit); link < weights.rowStart(unit + 1); link++) {
      entries.add(weights.column(link), weights.weight(link));
    }
  }

  /** The units at the end of a dyad that is not linked: a specific form keeps the dyad's own. */
  private void partners(int own, double weight, Entries entries) {
    boolean specific = LagOperator.isSpecific(spec.form());
    for (int unit = specific ? own : 0; unit < (specific ? own + 1 : n); unit++) {
      entries.add(unit, weight);
    }
  }

  private boolean admits(int cell, int other) {
    return !isOwn(cell, other)
        && switch (spec.exclusion()) {
          case NONE -> true;
          case SAME_ROLE -> !sharesRole(cell, other);
          case BOTH_UNITS -> !sharesRole(cell, other) && !sharesRole(reversed(cell), other);
        };
  }

  private boolean sharesRole(int cell, int other) {
    return cell / n == other / n || cell % n == other % n;
  }
}
