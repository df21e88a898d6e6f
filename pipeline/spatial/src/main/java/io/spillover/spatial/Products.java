package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Terms as products of regressors over one slice's rows. */
final class Products {
  private Products() {}

  /** The derivative of a product by one of its regressors, row by row. */
  static double[] derivative(Slice slice, List<Regressor> factors, Regressor regressor) {
    List<Regressor> others = new ArrayList<>(factors);
    others.remove(regressor);
    return Vectors.scaled(Collections.frequency(factors, regressor), of(slice, others));
  }

  /** The product of regressors over a slice's rows, each as it enters the model. */
  static double[] of(Slice slice, List<Regressor> factors) {
    double[] product = Vectors.filled(slice.rows().size(), 1);
    for (Regressor factor : factors) {
      double[] values = slice.values(factor);
      boolean lagged = factor.role() == Regressor.Role.NEIGHBOURS;
      product = Vectors.product(product, lagged ? rowWeights(slice).times(values) : values);
    }
    return product;
  }

  /** The weights among a slice's rows, which W(x) needs. */
  static Weights rowWeights(Slice slice) {
    Weights weights = slice.anyWeights();
    if (weights == null || weights.size() != slice.rows().size()) {
      throw new UnfitException(
          "A W(x) term needs weights among the %s of period %s. Give the model such weights, or use a named lag."
              .formatted(Wording.count(slice.rows().size(), "row"), slice.period()));
    }
    return weights;
  }
}
