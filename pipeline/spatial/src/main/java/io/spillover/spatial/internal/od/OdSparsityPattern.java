package io.spillover.spatial.internal.od;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.List;

/**
 * The identity and some operators in one matrix. No two of them share a cell, so each entry of A =
 * I − Σρ·W is its weight times one of {@link OdParameterSpace#factors}.
 *
 * @param part by entry, 0 for the identity and k + 1 for operator k
 */
public record OdSparsityPattern(SparseMatrix weights, byte[] part) {
  public static OdSparsityPattern of(int size, List<Weights> operators) {
    SparseMatrix weights = SparseMatrix.identity(size);
    SparseMatrix labels = weights.withValues(new double[size]);
    for (int k = 0; k < operators.size(); k++) {
      SparseMatrix operator = WeightMatrices.matrix(operators.get(k));
      weights = weights.plus(1, operator);
      labels = labels.plus(k + 1, operator.withValues(Vectors.filled(operator.value().length, 1)));
    }
    byte[] part = new byte[labels.value().length];
    for (int e = 0; e < part.length; e++) {
      part[e] = (byte) labels.value()[e];
    }
    return new OdSparsityPattern(weights, part);
  }

  SparseMatrix at(double[] rho) {
    double[] factors = OdParameterSpace.factors(rho);
    double[] weight = weights.value();
    double[] values = new double[part.length];
    for (int e = 0; e < values.length; e++) {
      values[e] = factors[part[e]] * weight[e];
    }
    return weights.withValues(values);
  }
}
