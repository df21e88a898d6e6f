package io.spillover.spatial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The contrast of any model whose expected response is g(η), with η = Xβ or η = (I − λW)⁻¹Xβ. The
 * change in η is computed from the change in X, so what the scenario leaves alone is exactly 0. The
 * log of any exposure is added to η after the feedback.
 */
final class IndexContrast implements Contrast {
  private final MeanFunction mean;
  private final int rows;
  private final int lagPlace;
  private final Index baseline;
  private final Index shift;
  private final double[] offset;
  private final double[] offsetShift;
  // If the weights change too, the shift holds all of the changed index.
  private final boolean rewired;

  /** Columns with the places of their coefficients, and any feedback between rows. */
  private record Index(List<double[]> columns, int[] places, @Nullable MultipliedColumns feedback) {
    static Index of(List<double[]> all, int[] places, @Nullable Weights weights) {
      int[] used =
          IntStream.range(0, all.size()).filter(j -> Vectors.maxAbs(all.get(j)) > 0).toArray();
      List<double[]> columns = IntStream.of(used).mapToObj(all::get).toList();
      return new Index(
          columns,
          IntStream.of(used).map(j -> places[j]).toArray(),
          weights == null ? null : new MultipliedColumns(weights, columns));
    }
  }

  private IndexContrast(Sample sample, Fit fit, Slice changed, MeanFunction mean, int lagPlace) {
    Design design = new Design(sample, 0, Design.Option.values());
    if (changed.hasExposure() != design.last().hasExposure()) {
      throw new UnfitException(
          "the changed slice must have an exposure if the sample has one, and not otherwise");
    }
    offset = design.last().offset();
    offsetShift = Vectors.plus(changed.offset(), -1, offset);
    this.mean = mean;
    this.lagPlace = lagPlace;
    rows = changed.rows().size();
    Weights before = lagPlace < 0 ? null : Products.rowWeights(design.last());
    Weights after = lagPlace < 0 ? null : Products.rowWeights(changed);
    rewired = before != null && !before.equals(after);
    List<double[]> observed = design.columns().stream().map(design::inLast).toList();
    List<double[]> moved =
        IntStream.range(0, observed.size())
            .mapToObj(
                j ->
                    Vectors.plus(
                        design.isDummy(j)
                            ? observed.get(j)
                            : Products.of(changed, sample.terms().get(j).factors()),
                        rewired ? 0 : -1,
                        observed.get(j)))
            .toList();
    List<String> names = design.names();
    Restriction.requireKnown(names, fit.terms(), "The scenario's sample");
    int[] places = names.stream().mapToInt(fit.terms()::indexOf).toArray();
    baseline = Index.of(observed, places, before);
    shift = Index.of(moved, places, after);
  }

  /** For a model without feedback between rows. */
  static Contrast of(Sample sample, Fit fit, Slice changed, MeanFunction mean) {
    return new IndexContrast(sample, fit, changed, mean, -1);
  }

  /** With feedback through the slices' weights, if the fit has a coefficient of the given name. */
  static Contrast withFeedback(
      Sample sample, Fit fit, Slice changed, MeanFunction mean, String lag) {
    return new IndexContrast(sample, fit, changed, mean, fit.terms().indexOf(lag));
  }

  @Override
  public boolean admits(double[] coefficients) {
    return List.of(baseline, shift).stream()
        .map(Index::feedback)
        .allMatch(feedback -> feedback == null || feedback.range().admits(coefficients[lagPlace]));
  }

  @Override
  public double[] at(double[] coefficients) {
    double[] difference = difference(coefficients, 0, rows, true);
    if (!Double.isFinite(Vectors.maxAbs(difference))) {
      throw new UnfitException(
          "the expected response overflows under the scenario; make a smaller change");
    }
    return difference;
  }

  @Override
  public double[] at(double[] coefficients, int from, int to) {
    return difference(coefficients, from, to, false);
  }

  private double[] difference(double[] coefficients, int from, int to, boolean exact) {
    double[] change = evaluate(shift, coefficients, from, to, exact);
    if (rewired || mean != MeanFunction.IDENTITY) {
      double[] index = evaluate(baseline, coefficients, from, to, exact);
      for (int i = 0; i < change.length; i++) {
        double moved = rewired ? change[i] - index[i] : change[i];
        change[i] = mean.rise(index[i] + offset[from + i], moved + offsetShift[from + i]);
      }
    }
    return change;
  }

  private double[] evaluate(Index index, double[] coefficients, int from, int to, boolean exact) {
    double[] beta = IntStream.of(index.places).mapToDouble(j -> coefficients[j]).toArray();
    MultipliedColumns feedback = index.feedback;
    if (feedback != null) {
      double lambda = coefficients[lagPlace];
      return exact ? feedback.exactly(lambda, beta) : feedback.interpolated(lambda, beta, from, to);
    }
    return Vectors.combine(
        index.columns.stream().map(x -> Arrays.copyOfRange(x, from, to)).toList(), beta, to - from);
  }
}
