package io.spillover.spatial.internal.design;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Terms as products of regressors over one slice's rows. */
public final class TermColumns {
  private TermColumns() {}

  /** The derivative of a product by one of its regressors, row by row. */
  static double[] derivative(Slice slice, List<Regressor> factors, Regressor regressor) {
    List<Regressor> others = new ArrayList<>(factors);
    others.remove(regressor);
    return Vectors.scaled(Collections.frequency(factors, regressor), of(slice, others));
  }

  /** The product of regressors over a slice's rows, each as it enters the model. */
  public static double[] of(Slice slice, List<Regressor> factors) {
    double[] product = Vectors.filled(slice.rows().size(), 1);
    for (Regressor factor : factors) {
      double[] values = slice.values(factor);
      boolean lagged = factor.role() == Regressor.Role.NEIGHBOURS;
      product = Vectors.product(product, lagged ? rowWeights(slice).times(values) : values);
    }
    return product;
  }

  /** The weights among a slice's rows, which W(x) needs. */
  public static Weights rowWeights(Slice slice) {
    Weights weights = anyWeights(slice);
    if (weights == null || weights.size() != slice.rows().size()) {
      throw new EstimationException(
          "A W(x) term needs weights among the %s of period %s. Give the model such weights, or use a named lag."
              .formatted(Messages.count(slice.rows().size(), "row"), slice.period()));
    }
    return weights;
  }

  /** The weights for W(x) and for tests of residuals: W, or else the error weights M. */
  public static @Nullable Weights anyWeights(Slice slice) {
    return slice.weights() == null ? slice.errorWeights() : slice.weights();
  }
}
