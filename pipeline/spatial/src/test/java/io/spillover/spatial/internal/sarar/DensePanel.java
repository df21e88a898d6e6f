package io.spillover.spatial.internal.sarar;

import static io.spillover.spatial.fixtures.ExampleWeights.dense;
import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;
import static org.hipparchus.linear.MatrixUtils.inverse;

import io.spillover.spatial.Grouping;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.fixtures.Samples;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;

/**
 * A simulated panel for y ~ x + W(x) + past, with its likelihood by explicit orthonormal
 * transformations. Parameters are in the order β, λ, ρ, σ².
 */
final class DensePanel {
  static final int UNITS = 24;
  static final int PERIODS = 5;
  static final int SLOPES = 3;

  final List<Weights> lags;
  final Weights errors = Normalization.ROW.apply(ExampleWeights.nearest(UNITS, 4, 9));
  final boolean hasError;
  final List<Grouping> effects;

  /** Units by periods; {@code past} is the response of the period before. */
  final RealMatrix y = createRealMatrix(UNITS, PERIODS);

  final RealMatrix x = createRealMatrix(UNITS, PERIODS);
  final RealMatrix past = createRealMatrix(UNITS, PERIODS);

  private final RealMatrix overUnits;
  private final RealMatrix overPeriods;

  /** {@code effects} holds the words unit and period, or neither. */
  DensePanel(String effects, int lagCount, boolean hasError, double persistence) {
    this.hasError = hasError;
    this.effects =
        Stream.of(Grouping.UNIT, Grouping.PERIOD)
            .filter(effect -> effects.contains(effect.toString()))
            .toList();
    lags =
        IntStream.range(0, lagCount)
            .mapToObj(r -> Normalization.ROW.apply(ExampleWeights.nearest(UNITS, 3 + r, r)))
            .toList();
    overUnits = contrasts(UNITS, effects.contains("period"));
    overPeriods = contrasts(PERIODS, effects.contains("unit"));
    Random random = new Random(5);
    double[] level =
        Vectors.scaled(effects.contains("unit") ? 1 : 0, Samples.normals(UNITS, random));
    double[] truth =
        Vectors.joined(new double[SLOPES], Vectors.filled(lagCount, 0.2), new double[] {0.3});
    double[] before = Samples.normals(UNITS, random);
    for (int t = 0; t < PERIODS; t++) {
      x.setColumn(t, Vectors.plus(Samples.normals(UNITS, random), 1, level));
      past.setColumn(t, before);
      double[] noise =
          Samples.column(UNITS, i -> (0.5 + i % 3 / 2.0) * (random.nextExponential() - 1));
      double[] index = Vectors.plus(Vectors.plus(level, 1.5, x.getColumn(t)), persistence, before);
      before =
          inverse(lagFilter(truth))
              .operate(Vectors.plus(index, 1, inverse(errorFilter(truth)).operate(noise)));
      y.setColumn(t, before);
    }
  }

  /** Orthonormal columns that span all vectors, or only those that sum to 0. */
  private static RealMatrix contrasts(int size, boolean withoutMean) {
    RealMatrix basis = createRealIdentityMatrix(size);
    if (!withoutMean) {
      return basis;
    }
    basis.setColumn(0, Vectors.filled(size, 1));
    return new QRDecomposition(basis).getQ().getSubMatrix(0, size - 1, 1, size - 1);
  }

  Slice.Builder slice(int t) {
    Slice.Builder slice =
        Samples.slice(
            "p" + t,
            Samples.units(UNITS),
            y.getColumn(t),
            Map.of(
                "x",
                x.getColumn(t),
                "x@NEIGHBOURS",
                x.getColumn(t),
                "past",
                past.getColumn(t),
                "fixed",
                x.getColumn(0)));
    if (hasError) {
      slice.errorWeights(errors);
    }
    return withLags(slice, lags);
  }

  static Slice.Builder withLags(Slice.Builder slice, List<Weights> weights) {
    Map<String, Weights> named = new LinkedHashMap<>();
    weights.forEach(w -> named.put("w" + named.size(), w));
    return weights.size() > 1
        ? slice.lagWeights(named)
        : weights.isEmpty() ? slice : slice.weights(weights.get(0));
  }

  Sample sample(String terms) {
    return Samples.pooled(
            terms,
            IntStream.range(0, PERIODS).mapToObj(t -> slice(t).build()).toArray(Slice[]::new))
        .withFixedEffects(effects);
  }

  Sample sample() {
    return sample("x x@NEIGHBOURS past");
  }

  /** The weights of W(x). */
  RealMatrix neighbours() {
    return dense(lags.isEmpty() ? errors : lags.get(0));
  }

  RealMatrix lagFilter(double[] theta) {
    return lagFilter(theta, lags);
  }

  static RealMatrix lagFilter(double[] theta, List<Weights> weights) {
    RealMatrix filter = createRealIdentityMatrix(UNITS);
    for (int r = 0; r < weights.size(); r++) {
      filter = filter.subtract(dense(weights.get(r)).scalarMultiply(theta[SLOPES + r]));
    }
    return filter;
  }

  RealMatrix errorFilter(double[] theta) {
    return ExampleWeights.filter(errors, hasError ? theta[SLOPES + lags.size()] : 0);
  }

  List<RealMatrix> columns() {
    return List.of(x, neighbours().multiply(x), past);
  }

  /** y − λWy − Xβ. */
  RealMatrix disturbances(double[] theta) {
    RealMatrix u = lagFilter(theta).multiply(y);
    for (int j = 0; j < SLOPES; j++) {
      u = u.subtract(columns().get(j).scalarMultiply(theta[j]));
    }
    return u;
  }

  double logLikelihood(double[] theta) {
    RealMatrix e =
        overUnits
            .transposeMultiply(errorFilter(theta).multiply(disturbances(theta)))
            .multiply(overPeriods);
    double sigma2 = theta[theta.length - 1];
    RealMatrix filters =
        overUnits
            .transposeMultiply(errorFilter(theta).multiply(lagFilter(theta)))
            .multiply(overUnits);
    return e.getColumnDimension()
            * (Math.log(new LUDecomposition(filters).getDeterminant())
                - e.getRowDimension() * Math.log(2 * Math.PI * sigma2) / 2)
        - Math.pow(e.getFrobeniusNorm(), 2) / (2 * sigma2);
  }

  /**
   * The variance of the scores under independent errors, from each one's linear and quadratic form.
   */
  RealMatrix scoreVariance(double[] theta) {
    double sigma2 = theta[theta.length - 1];
    RealMatrix centre = overUnits.multiplyTransposed(overUnits);
    RealMatrix b = errorFilter(theta);
    RealMatrix e = centre.multiply(b).multiply(disturbances(theta)).multiply(overPeriods);
    List<RealMatrix> linear = new ArrayList<>();
    List<RealMatrix> quadratic = new ArrayList<>();
    for (RealMatrix column : columns()) {
      linear.add(centre.multiply(b).multiply(column).multiply(overPeriods));
      quadratic.add(createRealMatrix(UNITS, UNITS));
    }
    for (Weights lag : lags) {
      RealMatrix lagged = centre.multiply(b).multiply(dense(lag));
      RealMatrix form = lagged.multiply(inverse(b.multiply(lagFilter(theta)))).multiply(centre);
      linear.add(lagged.multiply(y).multiply(overPeriods).subtract(form.multiply(e)));
      quadratic.add(form);
    }
    if (hasError) {
      quadratic.add(centre.multiply(dense(errors)).multiply(inverse(b)).multiply(centre));
    }
    quadratic.add(centre.scalarMultiply(0.5 / sigma2));
    int blocks = e.getColumnDimension();
    int copies = effects.contains(Grouping.UNIT) ? blocks : 1;
    RealMatrix variance = createRealMatrix(theta.length, theta.length);
    for (int first = 0; first < blocks; first += copies) {
      for (int i = 0; i < UNITS; i++) {
        for (int j = 0; j <= i; j++) {
          RealMatrix part = createRealMatrix(1, theta.length);
          for (int t = first; t < first + copies; t++) {
            for (int a = 0; a < theta.length; a++) {
              RealMatrix p = quadratic.get(a);
              double own = e.getEntry(i, t);
              double slope = a < linear.size() ? linear.get(a).getEntry(i, t) : 0;
              part.addToEntry(
                  0,
                  a,
                  i == j
                      ? slope * own + p.getEntry(i, i) * (own * own - sigma2)
                      : (p.getEntry(i, j) + p.getEntry(j, i)) * own * e.getEntry(j, t));
            }
          }
          variance = variance.add(part.transposeMultiply(part));
        }
      }
    }
    double clusters = (double) UNITS * blocks / copies;
    return variance.scalarMultiply(
        clusters / (clusters - 1) * UNITS / overUnits.getColumnDimension() / (sigma2 * sigma2));
  }

  /** Xβ plus the least-squares effects, in the last period. */
  double[] lastIndex(double[] theta) {
    RealMatrix within =
        overUnits
            .multiplyTransposed(overUnits)
            .multiply(disturbances(theta))
            .multiply(overPeriods.multiplyTransposed(overPeriods));
    return lagFilter(theta).multiply(y).subtract(within).getColumn(PERIODS - 1);
  }
}
