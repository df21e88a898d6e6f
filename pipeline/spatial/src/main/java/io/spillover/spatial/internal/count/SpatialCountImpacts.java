package io.spillover.spatial.internal.count;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.UnitImpact;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.Inference;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.weights.SpatialFilter;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Derivatives of the last slice's expected counts μ = exp(o + S·Xβ), with delta-method standard
 * errors.
 *
 * <p>Let D be a term's derivative by a regressor, row by row. The term adds β·diag(μ)·S·diag(D) to
 * the matrix of ∂μᵢ/∂xⱼ, times W if the regressor is W(x). The direct impact is that matrix's mean
 * diagonal, the total its mean row sum, and one unit's impact its column.
 */
final class SpatialCountImpacts {
  /** The step of the central difference for dS/dρ, relative to the distance to a singularity. */
  private static final double STEP = 1e-4;

  private final Slice slice;
  private final List<Term> terms;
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

  /** One way in which a variable enters one term. */
  private record TermDerivative(int term, boolean lagged, double[] derivative) {}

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
    slice = design.last();
    terms = design.sample().terms();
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
    SparseMatrix selected = multiplier.selected();
    double[] rise =
        Vectors.plus(
            filter.factorise(rho + step).selected().value(),
            -1,
            filter.factorise(rho - step).selected().value());
    SparseMatrix slope = selected.withValues(Vectors.scaled(0.5 / step, rise));
    List<Impact> impacts = new ArrayList<>();
    for (String variable : TermColumns.variables(terms)) {
      Shift own = new Shift();
      termDerivatives(variable)
          .forEach(c -> own.add(c.term, diagonal(selected, c), diagonal(slope, c)));
      double[] direct = own.average();
      double[] total = shift(variable, Vectors.filled(mean.length, 1)).average();
      impacts.add(impact(variable, Effect.DIRECT, direct));
      impacts.add(impact(variable, Effect.INDIRECT, Vectors.plus(total, -1, direct)));
      impacts.add(impact(variable, Effect.TOTAL, total));
    }
    return impacts;
  }

  /** The derivatives of every row's mean by each variable of one row. */
  List<UnitImpact> ofRow(int row) {
    double[] impulse = new double[mean.length];
    impulse[row] = 1;
    List<UnitImpact> impacts = new ArrayList<>();
    for (String variable : TermColumns.variables(terms)) {
      Shift shift = shift(variable, impulse);
      impacts.add(
          new UnitImpact(
              variable,
              IntStream.range(0, mean.length).mapToObj(shift::inRow).map(this::estimate).toList()));
    }
    return impacts;
  }

  private Impact impact(String variable, Effect effect, double[] change) {
    return new Impact(variable, Impact.Scale.RESPONSE, effect, estimate(change));
  }

  private Estimate estimate(double[] change) {
    return inference.estimate(change[lagPosition + 1], coefficients.stdError(change));
  }

  private List<TermDerivative> termDerivatives(String variable) {
    Interrupts.check();
    List<TermDerivative> derivatives = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      List<Regressor> factors = terms.get(t).factors();
      for (Regressor regressor : TermColumns.regressorsOf(terms.subList(t, t + 1), variable)) {
        boolean lagged = regressor.role() == Role.NEIGHBOURS;
        derivatives.add(
            new TermDerivative(t, lagged, TermColumns.derivative(slice, factors, regressor)));
      }
    }
    return derivatives;
  }

  /** What follows when each unit's variable rises by its entry of the impulse. */
  private Shift shift(String variable, double[] impulse) {
    Shift shift = new Shift();
    for (TermDerivative entry : termDerivatives(variable)) {
      double[] moved = entry.lagged ? weights.times(impulse) : impulse;
      double[] part = multiplier.times(Vectors.product(entry.derivative, moved));
      shift.add(entry.term, part, slopeOf(part));
    }
    return shift;
  }

  /** The diagonal of A·diag(D), or of A·diag(D)·W, from A on the pattern of I + W + W′. */
  private double[] diagonal(SparseMatrix matrix, TermDerivative entry) {
    return matrix.diagonalOfProduct(
        entry.derivative,
        entry.lagged ? WeightMatrices.matrix(weights) : SparseMatrix.identity(mean.length));
  }
}
