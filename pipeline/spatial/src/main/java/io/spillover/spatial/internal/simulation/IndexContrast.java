package io.spillover.spatial.internal.simulation;

import io.spillover.spatial.Contrast;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.inference.Fits;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.weights.InterpolatedMultiplier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The contrast of any model whose expected response is g(η), with η = Xβ or η = (I − λW)⁻¹Xβ. The
 * change in η is computed from the change in X, so what the scenario leaves alone is exactly 0. The
 * log of any exposure is added to η after the spatial multiplier.
 *
 * <p>Absorbed effects adjust to the slopes so that the fitted index hardly moves. With them, the
 * baseline is therefore held at its estimate.
 */
public final class IndexContrast implements Contrast {
  /** In place of a position: the column's coefficient is 1. */
  private static final int HELD = -1;

  private final InverseLink mean;
  private final int rows;
  private final int lagPosition;
  private final Index baseline;
  private final Index shift;
  private final double[] offset;
  private final double[] offsetShift;
  // If the weights change too, the shift holds all of the changed index.
  private final boolean weightsChanged;

  /** Columns with the positions of their coefficients, and any spatial multiplier. */
  private record Index(
      List<double[]> columns, int[] positions, @Nullable InterpolatedMultiplier multiplier) {
    static Index of(List<double[]> all, int[] positions, @Nullable Weights weights) {
      int[] used =
          IntStream.range(0, all.size()).filter(j -> Vectors.maxAbs(all.get(j)) > 0).toArray();
      List<double[]> columns = IntStream.of(used).mapToObj(all::get).toList();
      return new Index(
          columns,
          IntStream.of(used).map(j -> positions[j]).toArray(),
          weights == null ? null : new InterpolatedMultiplier(weights, columns));
    }
  }

  private IndexContrast(Sample sample, Fit fit, Slice changed, InverseLink mean, int lagPosition) {
    double[] effects = effects(sample, fit);
    Design design =
        new Design(
            effects == null ? sample : Absorption.termsAlone(sample), 0, Design.Option.values());
    if (changed.hasExposure() != design.last().hasExposure()) {
      throw new EstimationException(
          "the changed slice must have an exposure if the sample has one, and not otherwise");
    }
    offset = design.last().offset();
    offsetShift = Vectors.plus(changed.offset(), -1, offset);
    this.mean = mean;
    this.lagPosition = lagPosition;
    rows = changed.rows().size();
    Weights before = lagPosition < 0 ? null : TermColumns.rowWeights(design.last());
    Weights after = lagPosition < 0 ? null : TermColumns.rowWeights(changed);
    weightsChanged = before != null && !before.equals(after);
    List<double[]> observed = design.lastColumns();
    if (effects != null) {
      double[] level = effects.clone();
      List<double[]> moved = new ArrayList<>();
      int[] positions = new int[observed.size() + 1];
      for (int j = 0; j < observed.size(); j++) {
        Term term = sample.terms().get(j);
        moved.add(Vectors.plus(TermColumns.of(changed, term.factors()), -1, observed.get(j)));
        positions[j] = fit.terms().indexOf(term.name());
        if (positions[j] >= 0) {
          Vectors.addScaled(level, fit.values()[positions[j]], observed.get(j));
        } else if (Vectors.maxAbs(moved.get(j)) > 0) {
          throw movesOmitted(term.name());
        }
      }
      moved.add(weightsChanged ? level : new double[rows]);
      positions[observed.size()] = HELD;
      baseline = Index.of(List.of(level), new int[] {HELD}, before);
      shift = Index.of(moved, positions, after);
      return;
    }
    List<double[]> moved =
        IntStream.range(0, observed.size())
            .mapToObj(
                j ->
                    Vectors.plus(
                        design.isDummy(j)
                            ? observed.get(j)
                            : TermColumns.of(changed, sample.terms().get(j).factors()),
                        weightsChanged ? 0 : -1,
                        observed.get(j)))
            .toList();
    List<String> names = design.names();
    int[] positions = Fits.positions(fit, names, "The scenario's sample");
    baseline = Index.of(observed, positions, before);
    shift = Index.of(moved, positions, after);
  }

  static EstimationException movesOmitted(String term) {
    return new EstimationException(
        "the change moves %s, which the fit omits as collinear with its fixed effects"
            .formatted(term));
  }

  /** Each row's sum of fixed effects, unless the fit has all of them as coefficients. */
  static double @Nullable [] effects(Sample sample, Fit fit) {
    for (Fit.Prediction prediction : fit.predictions()) {
      if (prediction.predictor().equals(Absorption.EFFECTS)) {
        return prediction.values();
      }
    }
    if (!sample.fixedEffects().isEmpty()) {
      throw new EstimationException(
          "the fit has no predictions, and a scenario needs their fixed effects");
    }
    return null;
  }

  /** For a model without a spatial lag. */
  public static Contrast of(Sample sample, Fit fit, Slice changed, InverseLink mean) {
    return new IndexContrast(sample, fit, changed, mean, -1);
  }

  /**
   * With a spatial lag through the slices' weights, if the fit has a coefficient of the given name.
   */
  public static Contrast withSpatialLag(
      Sample sample, Fit fit, Slice changed, InverseLink mean, String lag) {
    return new IndexContrast(sample, fit, changed, mean, fit.terms().indexOf(lag));
  }

  @Override
  public boolean admits(double[] coefficients) {
    return List.of(baseline, shift).stream()
        .map(Index::multiplier)
        .allMatch(
            multiplier ->
                multiplier == null || multiplier.range().admits(coefficients[lagPosition]));
  }

  @Override
  public double[] at(double[] coefficients) {
    double[] difference = difference(coefficients, 0, rows, true);
    if (!Double.isFinite(Vectors.maxAbs(difference))) {
      throw new EstimationException(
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
    if (weightsChanged || mean != InverseLink.IDENTITY) {
      double[] index = evaluate(baseline, coefficients, from, to, exact);
      for (int i = 0; i < change.length; i++) {
        double moved = weightsChanged ? change[i] - index[i] : change[i];
        change[i] = mean.difference(index[i] + offset[from + i], moved + offsetShift[from + i]);
      }
    }
    return change;
  }

  private double[] evaluate(Index index, double[] coefficients, int from, int to, boolean exact) {
    double[] beta =
        IntStream.of(index.positions).mapToDouble(j -> j == HELD ? 1 : coefficients[j]).toArray();
    InterpolatedMultiplier multiplier = index.multiplier;
    if (multiplier != null) {
      double lambda = coefficients[lagPosition];
      return exact
          ? multiplier.exactly(lambda, beta)
          : multiplier.interpolated(lambda, beta, from, to);
    }
    return Vectors.combine(
        index.columns.stream().map(x -> Arrays.copyOfRange(x, from, to)).toList(), beta, to - from);
  }
}
