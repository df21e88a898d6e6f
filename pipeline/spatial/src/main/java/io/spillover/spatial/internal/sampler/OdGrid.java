package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.od.OdPeriod;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One period's dyads as a table of sources by targets, with 0 in absent cells. On a table V the
 * three lags are V·W′, W·V and W·V·W′, each times a table of scales that normalises its rows. So
 * they cost products with W, not with the far larger operators.
 */
final class OdGrid {
  /** A scale can be the reciprocal of two weights, and its square must stay in range. */
  private static final double LEAST_WEIGHT = 1e-60;

  private final int size;
  private final Weights units;
  private final List<Dependence> kinds;
  private final int[][] rowOf;
  private final double[][][] scales;

  private OdGrid(OdPeriod period, List<Dependence> kinds, int firstRow) {
    this.kinds = kinds;
    units = period.units();
    size = units.size();
    rowOf = new int[size][size];
    for (int[] line : rowOf) {
      Arrays.fill(line, -1);
    }
    Rows rows = period.rows();
    double[][] present = new double[size][size];
    for (int row = 0; row < rows.size(); row++) {
      rowOf[rows.source(row)][rows.target(row)] = firstRow + row;
      present[rows.source(row)][rows.target(row)] = 1;
    }
    scales = new double[Dependence.values().length][size][size];
    double[][][] sums = new double[Dependence.values().length][size][size];
    sum(present, sums);
    for (Dependence kind : kinds) {
      for (int row = 0; row < rows.size(); row++) {
        double sum = of(kind, sums)[rows.source(row)][rows.target(row)];
        boolean empty = sum == 0 || (period.zeroed() && period.isSelfDyad(row));
        scale(kind)[rows.source(row)][rows.target(row)] = empty ? 0 : 1 / sum;
      }
    }
  }

  /** For periods whose rows are stacked in this order. */
  static List<OdGrid> of(List<OdPeriod> periods, List<Dependence> kinds) {
    List<OdGrid> grids = new ArrayList<>();
    int firstRow = 0;
    for (OdPeriod period : periods) {
      Interrupts.check();
      grids.add(new OdGrid(period, kinds, firstRow));
      firstRow += period.rows().size();
    }
    return grids;
  }

  /** Whether the rows are dyads that fill a third of the table. */
  static boolean suits(OdPeriod period) {
    Weights units = period.units();
    return period.rows().dyadic()
        && 3L * period.rows().size() >= (long) units.size() * units.size()
        && IntStream.range(0, units.links()).allMatch(link -> units.weight(link) >= LEAST_WEIGHT);
  }

  int size() {
    return size;
  }

  Weights units() {
    return units;
  }

  List<Dependence> kinds() {
    return kinds;
  }

  /** By target, the row of each of a source's dyads; −1 if it is absent. */
  int[] rows(int source) {
    return rowOf[source];
  }

  /** All 0 for a lag that the model lacks. */
  double[][] scale(Dependence kind) {
    return of(kind, scales);
  }

  /** Copies the period's part of a column to a table, which may be larger than it need be. */
  void scatter(double[] column, double[][] table) {
    for (int i = 0; i < size; i++) {
      int[] rows = rowOf[i];
      double[] line = table[i];
      for (int j = 0; j < size; j++) {
        line[j] = rows[j] < 0 ? 0 : column[rows[j]];
      }
    }
  }

  /** Writes the period's part of each lag, in the order of the kinds. {@code sums} is scratch. */
  void lag(double[][] table, double[][][] sums, List<double[]> lags) {
    sum(table, sums);
    for (int k = 0; k < kinds.size(); k++) {
      double[] lag = lags.get(k);
      for (int i = 0; i < size; i++) {
        int[] rows = rowOf[i];
        double[] line = of(kinds.get(k), sums)[i];
        double[] scale = scale(kinds.get(k))[i];
        for (int j = 0; j < size; j++) {
          if (rows[j] >= 0) {
            lag[rows[j]] = scale[j] * line[j];
          }
        }
      }
    }
  }

  /** The three products. V·W′ is (W·V′)′, so that every one combines whole lines. */
  private void sum(double[][] table, double[][][] sums) {
    double[][] byTarget = of(Dependence.DESTINATION, sums);
    double[][] bySource = of(Dependence.ORIGIN, sums);
    double[][] byBoth = of(Dependence.ORIGIN_TO_DESTINATION, sums);
    transpose(table, bySource);
    multiply(bySource, byBoth);
    transpose(byBoth, byTarget);
    multiply(table, bySource);
    multiply(byTarget, byBoth);
  }

  private void multiply(double[][] table, double[][] product) {
    for (int i = 0; i < size; i++) {
      Arrays.fill(product[i], 0);
      for (int link = units.rowStart(i); link < units.rowStart(i + 1); link++) {
        Kernels.subtract(product[i], size, table[units.column(link)], -units.weight(link));
      }
    }
  }

  private void transpose(double[][] table, double[][] swapped) {
    for (int i = 0; i < size; i++) {
      double[] line = swapped[i];
      for (int j = 0; j < size; j++) {
        line[j] = table[j][i];
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // The tables are made from values(), in this class.
  private static double[][] of(Dependence kind, double[][][] tables) {
    return tables[kind.ordinal()];
  }
}
