package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import io.spillover.spatial.internal.weights.ParameterSpace;
import io.spillover.spatial.internal.weights.PooledFilter;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One spatial autoregressive process of a model, in the response or in the errors, over all pooled
 * periods.
 *
 * @param name that of its coefficient
 * @param stacked the periods' weights as one block-diagonal matrix
 * @param periods the weights of each period that has rows
 */
public record SpatialProcess(
    String name, Weights stacked, List<Weights> periods, PooledFilter filter) {
  public static final String LAG = "spatial_lag";
  public static final String ERROR = "spatial_error";

  /** The process on the chosen weights, or null if no period has them. */
  public static @Nullable SpatialProcess of(
      String name, Sample sample, Function<Slice, @Nullable Weights> choice) {
    List<Slice> slices = sample.slices().stream().filter(s -> s.rows().size() > 0).toList();
    if (slices.stream().map(choice).allMatch(Objects::isNull)) {
      return null;
    }
    List<Weights> periods = slices.stream().map(s -> checked(name, s, choice.apply(s))).toList();
    Weights stacked = WeightMatrices.blockDiagonal(periods);
    if (stacked.links() == 0) {
      throw new EstimationException(
          "The weights link no two of the units that have complete rows, so %s is not identified. Check the weights' ids and periods, or use ols."
              .formatted(name));
    }
    return new SpatialProcess(name, stacked, periods, new PooledFilter(periods));
  }

  /** A slice's weights for lags of the response, by the names of their coefficients. */
  public static Map<String, Weights> lagWeights(Slice slice) {
    Map<String, Weights> lags = new LinkedHashMap<>();
    slice.lagWeights().forEach((name, weights) -> lags.put(LAG + ":" + name, weights));
    if (lags.isEmpty() && slice.weights() != null) {
      lags.put(LAG, slice.weights());
    }
    return lags;
  }

  /** One process for each of a sample's {@link #lagWeights}. */
  static List<SpatialProcess> lags(Sample sample) {
    return sample.slices().stream()
        .flatMap(slice -> lagWeights(slice).keySet().stream())
        .distinct()
        .map(name -> of(name, sample, slice -> lagWeights(slice).get(name)))
        .filter(Objects::nonNull)
        .toList();
  }

  private static Weights checked(String name, Slice slice, @Nullable Weights weights) {
    if (slice.rows().dyadic()) {
      throw new EstimationException(
          "%s needs one row for each unit, but the rows are dyads. Use od-ml, or s2sls with a named lag."
              .formatted(name));
    }
    if (weights == null || weights.size() != slice.rows().size()) {
      throw new EstimationException(
          "%s needs weights among the %s of period %s. Give every period its weights."
              .formatted(name, Messages.count(slice.rows().size(), "row"), slice.period()));
    }
    return weights;
  }

  Weights last() {
    return periods.get(periods.size() - 1);
  }

  ParameterSpace range() {
    return filter.range();
  }

  public double[] times(double[] x) {
    return stacked.times(x);
  }

  /** Returns (I − ρW)·x. */
  double[] filtered(double rho, double[] x) {
    return Vectors.plus(x, -rho, times(x));
  }
}
