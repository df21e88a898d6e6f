package io.spillover.spatial.internal.count;

import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.Sandwich;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.Likelihood;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.regression.Glm;
import io.spillover.spatial.internal.regression.PoissonLikelihood;
import io.spillover.spatial.internal.sarar.SpatialProcess;
import io.spillover.spatial.internal.stats.CountResponse;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.weights.SpatialFilter;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Counts with the mean μ = exp(o + S·Xβ), where S = (I − ρW)⁻¹ has one block for each period and o
 * is the log of the exposure. Parameters are in the order β, ρ.
 */
final class SpatialCountModel {
  /** Factorisations of larger weights would push everything else out of the shared cache. */
  private static final int MAX_CACHED_SIZE = 1000;

  private final Glm glm;
  private final SpatialProcess lag;
  private final double[] offset;
  private final Likelihood poisson;
  private final List<Weights> periods;
  private final List<SpatialFilter> filters;

  /**
   * The model at one ρ, where the index is linear in β.
   *
   * @param multiplier applies S
   * @param basis of S·X
   */
  record ReducedForm(double rho, UnaryOperator<double[]> multiplier, QrDecomposition basis) {}

  /** Fails the fit if the data do not suit any count model, or cannot identify ρ. */
  SpatialCountModel(Sample sample) {
    Design design = new Design(sample, 1, Design.Option.values());
    if (sample.slices().stream().map(Slice::weights).allMatch(Objects::isNull)) {
      throw new EstimationException(
          "A spatial count model needs weights. Give it some, or use poisson.");
    }
    if (sample.slices().stream().map(Slice::errorWeights).anyMatch(Objects::nonNull)) {
      throw new EstimationException(
          "A spatial count model has no error process. Drop error_weights.");
    }
    lag = Objects.requireNonNull(SpatialProcess.of(SpatialProcess.LAG, sample, Slice::weights));
    glm = Glm.ofCounts(design, NewtonRaphson.MAX_ITERATIONS);
    offset = design.offset();
    poisson = new PoissonLikelihood(new CountResponse(design.response()));
    periods = lag.periods();
    filters = periods.stream().map(SpatialFilter::of).toList();
    if (design.columns().stream().map(lag::times).allMatch(this::repeatsTheTerms)) {
      throw unidentified();
    }
  }

  private boolean repeatsTheTerms(double[] column) {
    double[] rest = column.clone();
    Vectors.removeProjection(rest, glm.basis().columns());
    return Vectors.norm(rest) <= Collinearity.TOLERANCE * Vectors.norm(column);
  }

  static EstimationException unidentified() {
    return new EstimationException(
        "spatial_lag is not identified: the spatial lag changes the means in no way that"
            + " the terms could not. Add a regressor that varies between neighbours and affects"
            + " the counts, or use poisson.");
  }

  Design design() {
    return glm.design();
  }

  Sandwich sandwich() {
    return glm.sandwich();
  }

  SpatialProcess lag() {
    return lag;
  }

  Likelihood poisson() {
    return poisson;
  }

  double[] offset() {
    return offset;
  }

  /** {@code recurring} says whether this ρ will come again in other fits with the same weights. */
  ReducedForm at(double rho, boolean recurring) {
    List<SpatialMultiplier> blocks = new ArrayList<>();
    for (int k = 0; k < filters.size(); k++) {
      SpatialFilter filter = filters.get(k);
      int earlier = periods.indexOf(periods.get(k));
      if (earlier < k) {
        blocks.add(blocks.get(earlier));
      } else {
        boolean cache = recurring && periods.get(k).size() <= MAX_CACHED_SIZE;
        blocks.add(cache ? filter.multiplier(rho) : filter.factorise(rho));
      }
    }
    UnaryOperator<double[]> multiplier = column -> multiplied(blocks, column);
    return new ReducedForm(
        rho, multiplier, QrDecomposition.of(design().columns().stream().map(multiplier).toList()));
  }

  private double[] multiplied(List<SpatialMultiplier> blocks, double[] column) {
    double[] product = new double[column.length];
    int from = 0;
    for (int k = 0; k < blocks.size(); k++) {
      int size = periods.get(k).size();
      double[] part = blocks.get(k).times(Arrays.copyOfRange(column, from, from + size));
      System.arraycopy(part, 0, product, from, size);
      from += size;
    }
    return product;
  }

  /** The derivative of the index by ρ, S·W·S·Xβ. */
  double[] indexSlope(ReducedForm reducedForm, double[] index) {
    return reducedForm.multiplier.apply(lag.times(Vectors.plus(index, -1, offset)));
  }

  /** The coordinates whose index comes closest to a target, by weighted least squares. */
  double[] closest(QrDecomposition basis, double[] target, double[] weights) {
    CholeskyFactor root = CholeskyFactor.ofCrossProduct(basis.columns(), weights);
    double[] weighted = Vectors.product(weights, Vectors.plus(target, -1, offset));
    return root.solveNormalEquations(basis.coordinates(weighted));
  }
}
