package io.spillover.spatial.internal.od;

import io.spillover.spatial.internal.interpolation.LejaInterpolation;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A⁻¹·ΔX·β at many draws, for a few rows at a time. A⁻¹·ΔX is solved at some of the draws and
 * interpolated in ρ, which suits large samples: their draws lie close together.
 */
final class InterpolatedShift {
  private static final int NODES = 35;

  private final int free;
  private final int[] changed;
  private final LejaInterpolation interpolation;
  // By node, and then by changed column.
  private final List<List<double[]>> solved;

  InterpolatedShift(
      OdFilter filter,
      OdParameterSpace parameterSpace,
      List<double[]> shifts,
      List<LatentParameters> draws,
      Workers workers) {
    free = parameterSpace.free();
    changed =
        IntStream.range(0, shifts.size()).filter(j -> Vectors.maxAbs(shifts.get(j)) > 0).toArray();
    List<double[]> points = draws.stream().map(draw -> Arrays.copyOf(draw.rho(), free)).toList();
    interpolation = new LejaInterpolation(points, NODES);
    solved =
        workers.map(
            interpolation.nodes().size(),
            k -> {
              double[] rho = parameterSpace.rho(interpolation.nodes().get(k));
              return IntStream.of(changed).mapToObj(shifts::get).map(filter.solver(rho)).toList();
            });
  }

  double[] at(LatentParameters draw, int from, int to) {
    double[] nodeWeights = interpolation.nodeWeights(Arrays.copyOf(draw.rho(), free));
    double[] sum = new double[to - from];
    for (int k = 0; k < nodeWeights.length; k++) {
      for (int j = 0; j < changed.length; j++) {
        double factor = nodeWeights[k] * draw.beta()[changed[j]];
        double[] column = solved.get(k).get(j);
        for (int i = from; i < to; i++) {
          sum[i - from] += factor * column[i];
        }
      }
    }
    return sum;
  }
}
