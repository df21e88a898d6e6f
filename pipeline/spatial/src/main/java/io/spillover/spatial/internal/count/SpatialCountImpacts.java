package io.spillover.spatial.internal.count;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Slice;
import io.spillover.spatial.UnitImpact;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Channel;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.MultiplierEntries;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.design.TermDerivative;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.Inference;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.weights.SpatialFilter;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Derivatives of the last slice's expected counts μ = exp(o + S·Xβ), with delta-method standard
 * errors.
 *
 * <p>A {@link TermDerivative} adds β·diag(μ)·S·diag(D)·M to the matrix of ∂μᵢ/∂xⱼ. One of the
 * exposure adds diag(μ)·diag(D)·M, since the offset o stands outside S. The direct impact is that
 * matrix's mean diagonal, the total its mean row sum, and one unit's impact its column.
 */
final class SpatialCountImpacts {
  /** The step of the central difference for dS/dρ, relative to the distance to a singularity. */
  private static final double STEP = 1e-4;

  private final Map<String, List<TermDerivative>> derivatives;
  private final Coefficients coefficients;
  private final Inference inference;
  private final int lagPosition;
  private final double rho;
  private final Weights weights;
  private final SpatialFilter filter;
  private final SpatialMultiplier multiplier;
  private final double[] mean;

  /** The derivative of ln μ by each parameter. */
  private final List<double[]> indexGradient = new ArrayList<>();

  /** A change of ln μ in every row, and its derivative by each parameter. */
  private final class Shift {
    private final double[] value = new double[mean.length];
    private final double[][] gradient = new double[lagPosition + 1][mean.length];

    /** Adds what a term gives for each unit of its coefficient, with that part's slope in ρ. */
    void add(int term, double[] part, double[] slope) {
      double beta = coefficients.values()[term];
      Vectors.addScaled(value, beta, part);
      Vectors.addScaled(gradient[term], 1, part);
      Vectors.addScaled(gradient[lagPosition], beta, slope);
    }

    /** Adds a change of the offset, which has no parameter. */
    void addExposure(double[] part) {
      Vectors.addScaled(value, 1, part);
    }

    /** The change of μ in a row, after its derivative by each parameter. */
    private double[] inRow(int i) {
      double[] change = new double[lagPosition + 2];
      for (int j = 0; j <= lagPosition; j++) {
        change[j] = mean[i] * (gradient[j][i] + value[i] * indexGradient.get(j)[i]);
      }
      change[lagPosition + 1] = mean[i] * value[i];
      return change;
    }

    double[] average() {
      double[] sum = new double[lagPosition + 2];
      for (int i = 0; i < mean.length; i++) {
        Vectors.addScaled(sum, 1.0 / mean.length, inRow(i));
      }
      return sum;
    }
  }

  /** Takes coefficients in the order of the design's columns, then ρ. */
  SpatialCountImpacts(Design design, Coefficients coefficients, Inference inference) {
    Slice slice = design.last();
    derivatives = TermDerivative.byVariable(design.sample().terms(), slice);
    this.coefficients = coefficients;
    this.inference = inference;
    lagPosition = design.columns().size();
    rho = coefficients.values()[lagPosition];
    weights = TermColumns.rowWeights(slice);
    filter = SpatialFilter.of(weights);
    multiplier = filter.factorise(rho);
    design.columns().forEach(x -> indexGradient.add(multiplier.times(design.inLast(x))));
    double[] index = Vectors.combine(indexGradient, coefficients.values(), weights.size());
    indexGradient.add(slopeOf(index));
    mean = Arrays.stream(Vectors.plus(index, 1, slice.offset())).map(Math::exp).toArray();
  }

  /** The derivative by ρ of S·b, from S·b itself: dS/dρ = S·W·S. */
  private double[] slopeOf(double[] multiplied) {
    return multiplier.times(weights.times(multiplied));
  }

  /** By variable, in order of first appearance. */
  List<Impact> averages() {
    double step = STEP * filter.distanceToSingularity(rho);
    MultiplierEntries needed = new MultiplierEntries(weights, derivatives);
    SparseMatrix selected = needed.of(multiplier, weights, rho);
    double[] rise =
        Vectors.plus(
            needed.of(filter.factorise(rho + step), weights, rho + step).value(),
            -1,
            needed.of(filter.factorise(rho - step), weights, rho - step).value());
    SparseMatrix slope = selected.withValues(Vectors.scaled(0.5 / step, rise));
    List<Impact> impacts = new ArrayList<>();
    derivatives.forEach(
        (variable, ofVariable) -> {
          double[] total = shift(ofVariable, Channel::rowSums).average();
          if (ofVariable.stream().map(TermDerivative::channel).allMatch(needed::covers)) {
            double[] direct = ownShift(ofVariable, needed, selected, slope).average();
            impacts.add(impact(variable, Effect.DIRECT, direct));
            impacts.add(impact(variable, Effect.INDIRECT, Vectors.plus(total, -1, direct)));
          }
          impacts.add(impact(variable, Effect.TOTAL, total));
        });
    return impacts;
  }

  /** The derivatives of every row's mean by each variable of one row. */
  List<UnitImpact> ofRow(int row) {
    List<UnitImpact> impacts = new ArrayList<>();
    derivatives.forEach(
        (variable, ofVariable) -> {
          Shift shift = shift(ofVariable, channel -> channel.column(row));
          impacts.add(
              new UnitImpact(
                  variable,
                  IntStream.range(0, mean.length)
                      .mapToObj(shift::inRow)
                      .map(this::estimate)
                      .toList()));
        });
    return impacts;
  }

  private Impact impact(String variable, Effect effect, double[] change) {
    return new Impact(variable, Impact.Scale.RESPONSE, effect, estimate(change));
  }

  private Estimate estimate(double[] change) {
    return inference.estimate(change[lagPosition + 1], coefficients.stdError(change));
  }

  /** What follows when a variable changes, given what arrives through each channel. */
  private Shift shift(List<TermDerivative> ofVariable, Function<Channel, double[]> arriving) {
    Interrupts.check();
    Shift shift = new Shift();
    for (TermDerivative entry : ofVariable) {
      double[] moved = Vectors.product(entry.slopes(), arriving.apply(entry.channel()));
      if (entry.term() == TermDerivative.EXPOSURE) {
        shift.addExposure(moved);
      } else {
        double[] part = multiplier.times(moved);
        shift.add(entry.term(), part, slopeOf(part));
      }
    }
    return shift;
  }

  /** What follows in each row when its own variable rises by 1, from entries of S and dS/dρ. */
  private Shift ownShift(
      List<TermDerivative> ofVariable,
      MultiplierEntries needed,
      SparseMatrix selected,
      SparseMatrix slope) {
    Shift shift = new Shift();
    for (TermDerivative entry : ofVariable) {
      Function<SparseMatrix, double[]> diagonal =
          matrix -> needed.diagonal(matrix, entry.slopes(), entry.channel());
      if (entry.term() == TermDerivative.EXPOSURE) {
        shift.addExposure(diagonal.apply(SparseMatrix.identity(mean.length)));
      } else {
        shift.add(entry.term(), diagonal.apply(selected), diagonal.apply(slope));
      }
    }
    return shift;
  }
}
