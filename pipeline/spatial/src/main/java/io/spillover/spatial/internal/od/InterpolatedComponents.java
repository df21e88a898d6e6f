package io.spillover.spatial.internal.od;

import io.spillover.spatial.internal.interpolation.LejaInterpolation;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The latent standard deviations sᵢ, and other values by row that depend on ρ alone, at each of
 * many draws. They are exact at a few of the draws and interpolated between them. What is
 * interpolated is 1/sᵢ and each value over sᵢ, which stay bounded where A nears singularity.
 */
public final class InterpolatedComponents {
  /** The values at one draw. */
  public record Values(double[] stdDevs, List<double[]> components) {}

  /** Numbers held for all nodes: 128 MiB. */
  private static final int MAX_CELLS = 1 << 24;

  private final OdParameterSpace parameterSpace;
  private final LejaInterpolation interpolation;
  // By component, with 1/s first, and then by node.
  private final double[][][] scaled;
  private final double[] floor;

  /** Takes the components of {@code effects}, if any. */
  public InterpolatedComponents(
      OdFilter filter,
      OdParameterSpace parameterSpace,
      List<LatentParameters> draws,
      @Nullable OdImpacts effects,
      Workers workers) {
    this.parameterSpace = parameterSpace;
    int components = 1 + (effects == null ? 0 : effects.componentCount());
    int affordable = Math.max(4, MAX_CELLS / components / filter.size());
    interpolation =
        new LejaInterpolation(
            draws.stream().map(this::free).toList(), Math.min(affordable, nodes(filter.work())));
    List<double[]> nodes = interpolation.nodes();
    long bytes = LatentStdDevs.peakBytes(filter);
    List<List<double[]>> atNodes =
        workers
            .limitedByMemory(bytes)
            .map(
                nodes.size(),
                k ->
                    scaledAt(
                        filter,
                        parameterSpace.rho(nodes.get(k)),
                        effects,
                        workers.forSubtasks(bytes)));
    scaled = new double[components][][];
    Arrays.setAll(scaled, f -> atNodes.stream().map(at -> at.get(f)).toArray(double[][]::new));
    floor = new double[filter.size()];
    Arrays.setAll(floor, i -> Stream.of(scaled[0]).mapToDouble(at -> at[i]).min().orElse(1) / 2);
  }

  /** Large samples afford fewer nodes, and need fewer, since their draws lie closer together. */
  private static int nodes(double work) {
    return work <= 5e6 ? 56 : work <= 1e8 ? 20 : work <= 2e9 ? 10 : 4;
  }

  private double[] free(LatentParameters draw) {
    return Arrays.copyOf(draw.rho(), parameterSpace.free());
  }

  private static List<double[]> scaledAt(
      OdFilter filter, double[] rho, @Nullable OdImpacts effects, Workers workers) {
    double[] inverse = LatentStdDevs.of(filter, rho, workers);
    List<double[]> scaled = new ArrayList<>(List.of(inverse));
    if (effects != null) {
      effects.components(rho).forEach(component -> scaled.add(Vectors.product(component, inverse)));
    }
    return scaled;
  }

  public Values at(LatentParameters draw) {
    double[] negated = Vectors.scaled(-1, interpolation.nodeWeights(free(draw)));
    double[] stdDevs = combined(0, negated);
    Arrays.setAll(stdDevs, i -> 1 / Math.max(stdDevs[i], floor[i]));
    List<double[]> components =
        IntStream.range(1, scaled.length)
            .mapToObj(component -> Vectors.product(combined(component, negated), stdDevs))
            .toList();
    return new Values(Vectors.scaled(draw.sigma(), stdDevs), components);
  }

  private double[] combined(int component, double[] negatedWeights) {
    double[] sum = new double[floor.length];
    Kernels.subtract(sum, sum.length, scaled[component], negatedWeights, 0, negatedWeights.length);
    return sum;
  }
}
