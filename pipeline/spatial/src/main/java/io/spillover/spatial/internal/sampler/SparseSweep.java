package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.internal.od.OdModel;
import io.spillover.spatial.internal.od.OdParameterSpace;
import io.spillover.spatial.internal.od.OdSparsityPattern;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sweep for any operators. Keeping e up to date makes it one pass over the entries of A.
 * Thread-safe.
 */
final class SparseSweep implements GibbsSweep {
  private final OdModel model;
  private final OdSparsityPattern columns;
  private final double[] sides;
  private final int longest;

  SparseSweep(OdModel model, double[] sides) {
    this.model = model;
    this.sides = sides;
    columns =
        OdSparsityPattern.of(
            sides.length, model.operators().stream().map(WeightMatrices::transpose).toList());
    int[] start = columns.weights().start();
    longest = IntStream.range(0, sides.length).map(i -> start[i + 1] - start[i]).max().orElse(0);
  }

  @Override
  public void run(double[] latent, double[] residual, double[] rho, LatentDraw draw) {
    int[] start = columns.weights().start();
    int[] reached = columns.weights().column();
    double[] weight = columns.weights().value();
    byte[] part = columns.part();
    double[] factors = OdParameterSpace.factors(rho);
    double[] column = new double[longest];
    for (int row = 0; row < sides.length; row++) {
      if (sides[row] == 0) {
        continue;
      }
      int first = start[row];
      int count = start[row + 1] - first;
      double along = 0;
      double squares = 0;
      for (int e = 0; e < count; e++) {
        double entry = factors[part[first + e]] * weight[first + e];
        column[e] = entry;
        along += entry * residual[reached[first + e]];
        squares += entry * entry;
      }
      double drawn = draw.next(latent[row], sides[row], along, squares);
      double change = drawn - latent[row];
      latent[row] = drawn;
      for (int e = 0; e < count; e++) {
        residual[reached[first + e]] += change * column[e];
      }
    }
  }

  @Override
  public List<double[]> lags(double[] latent) {
    return model.lags(latent);
  }
}
