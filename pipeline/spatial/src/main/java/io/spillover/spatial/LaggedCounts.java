package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Counts with the mean μ = exp(o + S·Xβ), where S = (I − ρW)⁻¹ has one block for each period and o
 * is the log of the exposure. Parameters are in the order β, ρ.
 */
final class LaggedCounts {
  /** Factorisations of larger weights would push everything else out of the shared cache. */
  private static final int MAX_REMEMBERED_SIZE = 1000;

  private final Glm checked;
  private final Autoregression lag;
  private final double[] offset;
  private final List<Weights> periods;
  private final List<SpatialFilter> filters;

  /**
   * The model at one ρ, where the index is linear in β.
   *
   * @param multiplier applies S
   * @param basis of S·X
   */
  record Section(double rho, UnaryOperator<double[]> multiplier, Basis basis) {}

  /** Fails the fit if the data do not suit any count model, or cannot identify ρ. */
  LaggedCounts(Sample sample) {
    Design design = new Design(sample, 1, Design.Option.values());
    if (sample.slices().stream().map(Slice::weights).allMatch(Objects::isNull)) {
      throw new UnfitException(
          "A spatial count model needs weights. Give it some, or use poisson.");
    }
    if (sample.slices().stream().map(Slice::errorWeights).anyMatch(Objects::nonNull)) {
      throw new UnfitException("A spatial count model has no error process. Drop error_weights.");
    }
    lag = Objects.requireNonNull(Autoregression.of(Autoregression.LAG, sample, Slice::weights));
    checked = Glm.ofCounts(design, Newton.MAX_ITERATIONS);
    offset = design.offset();
    periods =
        sample.slices().stream()
            .filter(s -> s.rows().size() > 0)
            .map(Products::rowWeights)
            .toList();
    filters = periods.stream().map(SpatialFilter::of).toList();
    if (design.columns().stream().map(lag::times).allMatch(this::repeatsTheTerms)) {
      throw unidentified();
    }
  }

  private boolean repeatsTheTerms(double[] column) {
    double[] rest = column.clone();
    Vectors.removeProjection(rest, checked.basis().columns());
    return Vectors.norm(rest) <= Collinearity.TOLERANCE * Vectors.norm(column);
  }

  static UnfitException unidentified() {
    return new UnfitException(
        "spatial_lag is not identified: feedback among neighbours changes the means in no way that"
            + " the terms could not. Add a regressor that varies between neighbours and affects"
            + " the counts, or use poisson.");
  }

  Design design() {
    return checked.design();
  }

  Sandwich sandwich() {
    return checked.sandwich();
  }

  Autoregression lag() {
    return lag;
  }

  double[] offset() {
    return offset;
  }

  /** Says whether this ρ will come again in other fits with the same weights. */
  Section at(double rho, boolean recurring) {
    List<Multiplier> blocks = new ArrayList<>();
    for (int k = 0; k < filters.size(); k++) {
      SpatialFilter filter = filters.get(k);
      int earlier = periods.indexOf(periods.get(k));
      if (earlier < k) {
        blocks.add(blocks.get(earlier));
      } else {
        boolean remember = recurring && periods.get(k).size() <= MAX_REMEMBERED_SIZE;
        blocks.add(remember ? filter.multiplier(rho) : filter.factorise(rho));
      }
    }
    UnaryOperator<double[]> multiplier = column -> multiplied(blocks, column);
    return new Section(
        rho, multiplier, Basis.of(design().columns().stream().map(multiplier).toList()));
  }

  private double[] multiplied(List<Multiplier> blocks, double[] column) {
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
  double[] indexSlope(Section section, double[] index) {
    return section.multiplier.apply(lag.times(Vectors.plus(index, -1, offset)));
  }

  /** The coordinates whose index comes closest to a target, by weighted least squares. */
  double[] closest(Basis basis, double[] target, double[] weights) {
    Triangular root = Triangular.ofCrossProduct(basis.columns(), weights);
    double[] weighted = Vectors.product(weights, Vectors.plus(target, -1, offset));
    return root.solveTransposed(root.solve(basis.coordinates(weighted)));
  }
}
