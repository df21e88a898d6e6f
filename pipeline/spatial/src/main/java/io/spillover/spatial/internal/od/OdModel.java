package io.spillover.spatial.internal.od;

import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sample as the model A·v = Xβ + ε, with A = I − Σρ·W. Periods are stacked, with no links between
 * them; within one, rows may come in any order.
 *
 * @param periods those that have rows
 * @param operators each W over all the design's rows
 */
public record OdModel(
    Design design,
    QrDecomposition basis,
    List<OdPeriod> periods,
    OdPeriod last,
    List<Weights> operators,
    OdLogDeterminant determinant) {

  /** The design, with self-dyads treated as the options say. */
  public static Design design(Sample sample, FlowOptions options, int otherParameters) {
    boolean dyadic = sample.slices().stream().anyMatch(slice -> slice.rows().dyadic());
    Design design =
        new Design(sample, otherParameters + (dyadic ? OdOperators.kinds(options).size() : 1));
    double[] self =
        sample.slices().stream()
            .map(Slice::rows)
            .flatMapToDouble(
                rows ->
                    IntStream.range(0, rows.size())
                        .mapToDouble(i -> dyadic && rows.source(i) == rows.target(i) ? 1 : 0))
            .toArray();
    if (Vectors.maxAbs(self) > 0) {
      switch (options.selfDyads()) {
        case KEPT -> {}
        case OWN_INTERCEPT -> design.addDummy(Design.INTRA, self);
        case ZEROED -> design.zeroWhere(row -> self[row] > 0);
      }
    }
    return design;
  }

  /**
   * Builds the operators of every period.
   *
   * @param bound of each |ρ|
   */
  public static OdModel of(Design design, FlowOptions options, double bound) {
    QrDecomposition basis = Collinearity.independentBasis(design);
    List<OdPeriod> periods = new ArrayList<>();
    long links = 0;
    for (Slice slice : design.sample().slices()) {
      if (slice.rows().size() > 0) {
        OdPeriod period = OdPeriod.of(slice, options);
        links += period.operators().stream().mapToLong(Weights::links).sum();
        OdOperators.requireWithinLimit(links);
        periods.add(period);
      }
    }
    if (periods.stream().allMatch(period -> period.units().links() == 0)) {
      throw new EstimationException(
          "The weights have no links among the sample's units, so there is no spatial dependence"
              + " to estimate. Check the weights, or choose an estimator without lags.");
    }
    List<Weights> operators = new ArrayList<>();
    for (int k = 0; k < periods.get(0).operators().size(); k++) {
      int kind = k;
      operators.add(
          WeightMatrices.blockDiagonal(
              periods.stream().map(p -> p.operators().get(kind)).toList()));
      if (operators.get(k).links() == 0) {
        throw new EstimationException(
            "No dyad of the sample has a neighbour of the kind that %s measures. Leave that lag out, or add the missing dyads."
                .formatted(OdOperators.kinds(options).get(k).term()));
      }
    }
    OdPeriod last =
        design.last().rows().size() == 0
            ? OdPeriod.unlinked(design.last())
            : periods.get(periods.size() - 1);
    return new OdModel(
        design, basis, periods, last, operators, new OdLogDeterminant(periods, options, bound));
  }

  public OdParameterSpace parameterSpace() {
    return determinant.parameterSpace();
  }

  /** Returns v and its lags, whose sum by {@link OdParameterSpace#factors} is A·v. */
  public List<double[]> lags(double[] v) {
    List<double[]> lags = new ArrayList<>(List.of(v));
    operators.forEach(operator -> lags.add(operator.times(v)));
    return lags;
  }

  /** Reports the units without neighbours in the last period. */
  public void addNotes(FitBuilder fit) {
    Weights units = last.units();
    List<String> isolates =
        IntStream.range(0, last.rows().size() == 0 ? 0 : units.size())
            .filter(unit -> units.rowStart(unit) == units.rowStart(unit + 1))
            .mapToObj(last.rows().units()::get)
            .toList();
    fit.statistic("isolates", isolates.size());
    if (!isolates.isEmpty()) {
      fit.note(
          "No neighbours, and so lags of 0, for %s: %s."
              .formatted(Messages.count(isolates.size(), "unit"), Messages.list(isolates)));
    }
  }
}
