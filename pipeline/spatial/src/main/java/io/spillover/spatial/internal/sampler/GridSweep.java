package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A sweep over dyads, a source at a time, in which a dyad costs its target's links and not its
 * whole column of A. Each chain needs its own, since it holds scratch space.
 *
 * <p>The column for (i, j) has α_km·[m = j] + β_km·w_mj in the row (k, m). With s the scales of a
 * {@link OdGrid}, α = 1 and β = −ρ_d·s_d where k = i; elsewhere α = −ρ_o·w_ki·s_o and β =
 * −ρ_w·w_ki·s_w. Neither depends on j. So the sums over k of αe, βe, α², αβ and β² serve all of a
 * source's dyads, and e itself is brought up to date only after the last.
 */
final class GridSweep implements GibbsSweep {
  private final List<OdGrid> grids;
  private final List<Weights> incoming;
  private final double[] sides;
  private final double[][] table;
  private final double[][][] sums;

  // By m, the sums over k for the source in hand.
  private final double[] alphaE;
  private final double[] betaE;
  private final double[] alphaAlpha;
  private final double[] alphaBeta;
  private final double[] betaBeta;

  // The changes c_j of the source's latent values so far, and Σ w_mj·c_j.
  private final double[] change;
  private final double[] laggedChange;

  GridSweep(List<OdGrid> grids, double[] sides) {
    this.grids = grids;
    this.sides = sides;
    incoming = grids.stream().map(grid -> WeightMatrices.transpose(grid.units())).toList();
    int n = grids.stream().mapToInt(OdGrid::size).max().orElse(0);
    table = new double[n][n];
    sums = new double[Dependence.values().length][n][n];

    alphaE = new double[n];
    betaE = new double[n];
    alphaAlpha = new double[n];
    alphaBeta = new double[n];
    betaBeta = new double[n];
    change = new double[n];
    laggedChange = new double[n];
  }

  @Override
  public void run(double[] latent, double[] residual, double[] rho, LatentDraw draw) {
    for (int period = 0; period < grids.size(); period++) {
      OdGrid grid = grids.get(period);
      Weights into = incoming.get(period);
      Column column = new Column(grid, rho);
      grid.scatter(residual, table);
      for (int source = 0; source < grid.size(); source++) {
        sumOverSources(column, into, source);
        drawTargets(grid.rows(source), into, latent, draw);
        updateResiduals(column, into, source);
      }
    }
  }

  /** What α and β are made of. */
  private record Column(
      int size,
      double byTarget,
      double bySource,
      double byBoth,
      double[][] targetScale,
      double[][] sourceScale,
      double[][] bothScale) {
    Column(OdGrid grid, double[] rho) {
      this(
          grid.size(),
          factor(grid, rho, Dependence.DESTINATION),
          factor(grid, rho, Dependence.ORIGIN),
          factor(grid, rho, Dependence.ORIGIN_TO_DESTINATION),
          grid.scale(Dependence.DESTINATION),
          grid.scale(Dependence.ORIGIN),
          grid.scale(Dependence.ORIGIN_TO_DESTINATION));
    }

    private static double factor(OdGrid grid, double[] rho, Dependence kind) {
      return grid.kinds().contains(kind) ? -rho[grid.kinds().indexOf(kind)] : 0;
    }
  }

  private void sumOverSources(Column column, Weights into, int source) {
    int n = column.size;
    System.arraycopy(table[source], 0, alphaE, 0, n);
    Arrays.fill(alphaAlpha, 1);
    Arrays.fill(alphaBeta, 0);
    Arrays.fill(betaE, 0);
    Arrays.fill(betaBeta, 0);
    double[] own = column.targetScale[source];
    Kernels.subtract(alphaBeta, n, own, -column.byTarget);
    addProduct(betaE, n, column.byTarget, own, table[source]);
    addProduct(betaBeta, n, column.byTarget * column.byTarget, own, own);
    for (int link = into.rowStart(source); link < into.rowStart(source + 1); link++) {
      int k = into.column(link);
      double a = column.bySource * into.weight(link);
      double b = column.byBoth * into.weight(link);
      addProduct(alphaE, n, a, column.sourceScale[k], table[k]);
      addProduct(betaE, n, b, column.bothScale[k], table[k]);
      addProduct(alphaAlpha, n, a * a, column.sourceScale[k], column.sourceScale[k]);
      addProduct(alphaBeta, n, a * b, column.sourceScale[k], column.bothScale[k]);
      addProduct(betaBeta, n, b * b, column.bothScale[k], column.bothScale[k]);
    }
  }

  private void drawTargets(int[] rows, Weights into, double[] latent, LatentDraw draw) {
    Arrays.fill(change, 0);
    Arrays.fill(laggedChange, 0);
    for (int j = 0; j < rows.length; j++) {
      int row = rows[j];
      if (row < 0 || sides[row] == 0) {
        continue;
      }
      int from = into.rowStart(j);
      int to = into.rowStart(j + 1);
      double along = alphaE[j] + alphaBeta[j] * laggedChange[j];
      double squares = alphaAlpha[j];
      for (int link = from; link < to; link++) {
        int m = into.column(link);
        double weight = into.weight(link);
        along += weight * (betaE[m] + betaBeta[m] * laggedChange[m]);
        squares += weight * weight * betaBeta[m];
      }
      double drawn = draw.next(latent[row], sides[row], along, squares);
      double step = drawn - latent[row];
      latent[row] = drawn;
      change[j] = step;
      betaE[j] += step * alphaBeta[j];
      for (int link = from; link < to; link++) {
        laggedChange[into.column(link)] += step * into.weight(link);
      }
    }
  }

  private void updateResiduals(Column column, Weights into, int source) {
    int n = column.size;
    Kernels.subtract(table[source], n, change, -1);
    addProduct(table[source], n, column.byTarget, column.targetScale[source], laggedChange);
    for (int link = into.rowStart(source); link < into.rowStart(source + 1); link++) {
      int k = into.column(link);
      addProduct(table[k], n, column.bySource * into.weight(link), column.sourceScale[k], change);
      addProduct(table[k], n, column.byBoth * into.weight(link), column.bothScale[k], laggedChange);
    }
  }

  /** One short loop for each sum, since the compiler vectorises no long one. */
  private static void addProduct(
      double[] target, int length, double factor, double[] x, double[] y) {
    for (int m = 0; m < length; m++) {
      target[m] += factor * x[m] * y[m];
    }
  }

  @Override
  public List<double[]> lags(double[] latent) {
    List<double[]> lags = new ArrayList<>(List.of(latent));
    grids.get(0).kinds().forEach(kind -> lags.add(new double[latent.length]));
    for (OdGrid grid : grids) {
      grid.scatter(latent, table);
      grid.lag(table, sums, lags.subList(1, lags.size()));
    }
    return lags;
  }
}
