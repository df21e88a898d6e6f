package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The latent deviations sᵢ, and other values by row that depend on ρ alone, at each of many draws.
 * They are exact at a few of the draws and interpolated between them. What is interpolated is 1/sᵢ
 * and each value over sᵢ, which stay bounded where A nears singularity.
 */
final class DrawFields {
  /** The values at one draw. */
  record At(double[] deviations, List<double[]> fields) {}

  /** Numbers held for all nodes: 128 MiB. */
  private static final int MAX_CELLS = 1 << 24;

  private final Feedback feedback;
  private final Interpolation interpolation;
  // By field, with 1/s first, and then by node.
  private final double[][][] scaled;
  private final double[] floor;

  /** Takes the fields of {@code effects}, if any. */
  DrawFields(
      FlowFilter filter,
      Feedback feedback,
      List<Parameters> draws,
      @Nullable FlowEffects effects,
      Workers workers) {
    this.feedback = feedback;
    int fields = 1 + (effects == null ? 0 : effects.fieldCount());
    int affordable = Math.max(4, MAX_CELLS / fields / filter.size());
    interpolation =
        new Interpolation(
            draws.stream().map(this::free).toList(), Math.min(affordable, nodes(filter.work())));
    List<double[]> nodes = interpolation.nodes();
    long bytes = LatentSpread.peakBytes(filter);
    List<List<double[]>> atNodes =
        workers
            .holding(bytes)
            .map(
                nodes.size(),
                k -> scaledAt(filter, feedback.rho(nodes.get(k)), effects, workers.within(bytes)));
    scaled = new double[fields][][];
    Arrays.setAll(scaled, f -> atNodes.stream().map(at -> at.get(f)).toArray(double[][]::new));
    floor = new double[filter.size()];
    Arrays.setAll(floor, i -> Stream.of(scaled[0]).mapToDouble(at -> at[i]).min().orElse(1) / 2);
  }

  /** Large samples afford fewer nodes, and need fewer, since their draws lie closer together. */
  private static int nodes(double work) {
    return work <= 5e6 ? 56 : work <= 1e8 ? 20 : work <= 2e9 ? 10 : 4;
  }

  private double[] free(Parameters draw) {
    return Arrays.copyOf(draw.rho(), feedback.free());
  }

  private static List<double[]> scaledAt(
      FlowFilter filter, double[] rho, @Nullable FlowEffects effects, Workers workers) {
    double[] inverse = LatentSpread.of(filter, rho, workers);
    List<double[]> scaled = new ArrayList<>(List.of(inverse));
    if (effects != null) {
      effects.fields(rho).forEach(field -> scaled.add(Vectors.product(field, inverse)));
    }
    return scaled;
  }

  At at(Parameters draw) {
    double[] negated = Vectors.scaled(-1, interpolation.shares(free(draw)));
    double[] deviations = combined(0, negated);
    Arrays.setAll(deviations, i -> 1 / Math.max(deviations[i], floor[i]));
    List<double[]> fields =
        IntStream.range(1, scaled.length)
            .mapToObj(field -> Vectors.product(combined(field, negated), deviations))
            .toList();
    return new At(Vectors.scaled(draw.sigma(), deviations), fields);
  }

  private double[] combined(int field, double[] negatedShares) {
    double[] sum = new double[floor.length];
    Kernels.subtract(sum, sum.length, scaled[field], negatedShares, 0, negatedShares.length);
    return sum;
  }
}
