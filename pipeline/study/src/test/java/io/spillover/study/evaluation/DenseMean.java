package io.spillover.study.evaluation;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Impact.Scale;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Weights;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.special.Erf;

/**
 * A model's expected response in the last period, by dense algebra, at one value of its parameters.
 */
final class DenseMean {
  /** The last period's part of a design matrix. */
  record Columns(List<String> names, List<double[]> values, double[] offset) {
    static Columns of(Sample sample) {
      Sample.DesignMatrix design = sample.designMatrix();
      int end = design.response().length;
      int start = end - sample.lastSlice().rows().size();
      return new Columns(
          design.names(),
          design.columns().stream().map(column -> Arrays.copyOfRange(column, start, end)).toList(),
          Arrays.copyOfRange(design.offset(), start, end));
    }
  }

  private final String estimator;
  private final Map<String, Double> parameters = new HashMap<>();
  private final RealMatrix multiplier;
  private final double[] stdDevs;

  DenseMean(
      String estimator,
      Map<String, RealMatrix> lags,
      int rows,
      List<String> names,
      double[] values) {
    this.estimator = estimator;
    IntStream.range(0, values.length).forEach(k -> parameters.put(names.get(k), values[k]));
    RealMatrix filter = MatrixUtils.createRealIdentityMatrix(rows);
    for (Map.Entry<String, RealMatrix> lag : lags.entrySet()) {
      Double rho = parameters.remove(lag.getKey());
      filter = rho == null ? filter : filter.subtract(lag.getValue().scalarMultiply(rho));
    }
    multiplier = lags.isEmpty() ? filter : MatrixUtils.inverse(filter);
    double sigma = Math.sqrt(parameters.getOrDefault("sigma2", 1.0));
    stdDevs =
        IntStream.range(0, rows)
            .mapToDouble(i -> sigma * multiplier.getRowVector(i).getNorm())
            .toArray();
  }

  /** The operators that a sample's weights give, by the names of their coefficients. */
  static Map<String, RealMatrix> lags(Sample sample) {
    Rows rows = sample.lastSlice().rows();
    Map<String, RealMatrix> several = new HashMap<>();
    sample
        .lastSlice()
        .lagWeights()
        .forEach((name, weights) -> several.put("spatial_lag:" + name, dense(weights)));
    if (!several.isEmpty()) {
      return several;
    }
    RealMatrix w = dense(requireNonNull(sample.lastSlice().weights()));
    RealMatrix same = MatrixUtils.createRealIdentityMatrix(w.getRowDimension());
    return rows.dyadic()
        ? Map.of(
            "rho_d",
            kronecker(rows, same, w),
            "rho_o",
            kronecker(rows, w, same),
            "rho_w",
            kronecker(rows, w, w))
        : Map.of("spatial_lag", w, "W(" + sample.response() + ")", w);
  }

  private static RealMatrix dense(Weights weights) {
    RealMatrix w = MatrixUtils.createRealMatrix(weights.size(), weights.size());
    for (int i = 0; i < weights.size(); i++) {
      for (int link = weights.rowStart(i); link < weights.rowStart(i + 1); link++) {
        w.setEntry(i, weights.column(link), weights.weight(link));
      }
    }
    return w;
  }

  private static RealMatrix kronecker(Rows rows, RealMatrix sources, RealMatrix targets) {
    RealMatrix product = MatrixUtils.createRealMatrix(rows.size(), rows.size());
    for (int i = 0; i < rows.size(); i++) {
      for (int j = 0; j < rows.size(); j++) {
        product.setEntry(
            i,
            j,
            sources.getEntry(rows.source(i), rows.source(j))
                * targets.getEntry(rows.target(i), rows.target(j)));
      }
      double sum = product.getRowVector(i).getL1Norm();
      product.setRowVector(i, product.getRowVector(i).mapDivide(sum == 0 ? 1 : sum));
    }
    return product;
  }

  double[] at(Columns columns, Scale scale) {
    double[] xb = new double[stdDevs.length];
    for (int k = 0; k < columns.names().size(); k++) {
      double beta = parameters.getOrDefault(columns.names().get(k), 0.0);
      for (int i = 0; i < xb.length; i++) {
        xb[i] += beta * columns.values().get(k)[i];
      }
    }
    double[] index = multiplier.operate(xb);
    return IntStream.range(0, xb.length)
        .mapToDouble(
            i ->
                scale == Scale.LATENT
                    ? index[i]
                    : response(index[i] + columns.offset()[i], stdDevs[i]))
        .toArray();
  }

  /** A Tobit's is E max(v, c), where c is 0 or the log of the threshold. */
  private double response(double index, double stdDev) {
    if (estimator.endsWith("probit")) {
      return cdf(index / stdDev);
    }
    if (estimator.endsWith("tobit")) {
      double z = (index - Math.log(parameters.getOrDefault("threshold", 1.0))) / stdDev;
      return stdDev * (z * cdf(z) + Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI));
    }
    return estimator.matches("poisson|negbin|count-.*") ? Math.exp(index) : index;
  }

  private static double cdf(double z) {
    return Erf.erfc(-z / Math.sqrt(2)) / 2;
  }
}
