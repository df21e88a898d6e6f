package io.spillover.spatial.internal.simulation;

import io.spillover.spatial.Contrast;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.inference.Fits;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sarar.SpatialProcess;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.weights.JointFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The contrast of a SARAR model with several lags: S̃·(b + ΔXβ) − S·b, where b is Xβ plus any fixed
 * effects. Unless the weights change, b cancels. With absorbed effects it is held at its estimate,
 * as in {@link IndexContrast}.
 */
public final class SararContrast implements Contrast {
  private final int rows;
  private final int[] positions;
  private final int[] lagPositions;
  private final JointFilter before;
  private final @Nullable JointFilter after;
  private final List<double[]> columns = new ArrayList<>();
  private final List<double[]> shifts = new ArrayList<>();
  private final double @Nullable [] heldLevel;

  private SararContrast(Sample sample, Fit fit, Slice changed) {
    double[] effects = IndexContrast.effects(sample, fit);
    Design design =
        new Design(
            effects == null ? sample : Absorption.termsAlone(sample), 0, Design.Option.values());
    Map<String, Weights> lags = SpatialProcess.lagWeights(design.last());
    Map<String, Weights> moved = SpatialProcess.lagWeights(changed);
    rows = changed.rows().size();
    if (!List.copyOf(moved.keySet()).equals(List.copyOf(lags.keySet()))
        || moved.values().stream().anyMatch(weights -> weights.size() != rows)) {
      throw new EstimationException("the changed slice must have each of the sample's weights");
    }
    before = JointFilter.of(List.copyOf(lags.values()));
    after = moved.equals(lags) ? null : JointFilter.of(List.copyOf(moved.values()));
    lagPositions = Fits.positions(fit, List.copyOf(lags.keySet()), "The scenario's sample");
    List<String> names = new ArrayList<>();
    for (int j = 0; j < design.columns().size(); j++) {
      double[] observed = design.inLast(design.columns().get(j));
      double[] shift =
          design.isDummy(j)
              ? new double[rows]
              : Vectors.plus(
                  TermColumns.of(changed, sample.terms().get(j).factors()), -1, observed);
      if (effects == null || fit.terms().contains(design.name(j))) {
        names.add(design.name(j));
        columns.add(observed);
        shifts.add(shift);
      } else if (Vectors.maxAbs(shift) > 0) {
        throw IndexContrast.movesOmitted(design.name(j));
      }
    }
    positions = Fits.positions(fit, names, "The scenario's sample");
    heldLevel = effects == null ? null : Vectors.plus(effects, 1, index(columns, fit.values()));
  }

  /** The contrast of any SARAR model. */
  public static Contrast of(Sample sample, Fit fit, Slice changed) {
    return sample.lastSlice().lagWeights().isEmpty()
        ? IndexContrast.withSpatialLag(
            sample, fit, changed, InverseLink.IDENTITY, SpatialProcess.LAG)
        : new SararContrast(sample, fit, changed);
  }

  private double[] index(List<double[]> values, double[] coefficients) {
    return Vectors.combine(values, Vectors.select(coefficients, positions), rows);
  }

  @Override
  public boolean admits(double[] coefficients) {
    double[] lambda = Vectors.select(coefficients, lagPositions);
    return before.admits(lambda) && (after == null || after.admits(lambda));
  }

  @Override
  public double[] at(double[] coefficients) {
    double[] lambda = Vectors.select(coefficients, lagPositions);
    double[] shift = index(shifts, coefficients);
    if (after == null) {
      return before.solve(lambda, shift);
    }
    // Solving for the difference itself keeps its relative accuracy: Ã·d = ΔXβ + (A − Ã)·S·b.
    double[] mean =
        before.solve(lambda, heldLevel == null ? index(columns, coefficients) : heldLevel);
    Vectors.addScaled(shift, 1, before.matrix(lambda).plus(-1, after.matrix(lambda)).times(mean));
    return after.solve(lambda, shift);
  }

  @Override
  public double[] at(double[] coefficients, int from, int to) {
    return Arrays.copyOfRange(at(coefficients), from, to);
  }
}
