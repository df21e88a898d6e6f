package io.spillover.spatial;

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
record FlowModel(
    Design design,
    Basis basis,
    List<FlowPeriod> periods,
    FlowPeriod last,
    List<Weights> operators,
    FlowDeterminant determinant) {
  static final String INTRA = "(Intra)";

  /** The design, with self-dyads treated as the options say. */
  static Design design(Sample sample, FlowOptions options, int otherParameters) {
    boolean dyadic = sample.slices().stream().anyMatch(slice -> slice.rows().dyadic());
    Design design = new Design(sample, otherParameters + (dyadic ? options.kinds().size() : 1));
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
        case OWN_INTERCEPT -> design.addDummy(INTRA, self);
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
  static FlowModel of(Design design, FlowOptions options, double bound) {
    Basis basis = Collinearity.independentBasis(design);
    List<FlowPeriod> periods = new ArrayList<>();
    long links = 0;
    for (Slice slice : design.sample().slices()) {
      if (slice.rows().size() > 0) {
        FlowPeriod period = FlowPeriod.of(slice, options);
        links += period.operators().stream().mapToLong(Weights::links).sum();
        DyadOperators.requireFew(links);
        periods.add(period);
      }
    }
    if (periods.stream().allMatch(period -> period.units().links() == 0)) {
      throw new UnfitException(
          "The weights have no links among the sample's units, so there is no spatial dependence"
              + " to estimate. Check the weights, or choose an estimator without lags.");
    }
    List<Weights> operators = new ArrayList<>();
    for (int k = 0; k < periods.get(0).operators().size(); k++) {
      int kind = k;
      operators.add(
          Weights.blockDiagonal(periods.stream().map(p -> p.operators().get(kind)).toList()));
      if (operators.get(k).links() == 0) {
        throw new UnfitException(
            "No dyad of the sample has a neighbour of the kind that %s measures. Leave that lag out, or add the missing dyads."
                .formatted(options.kinds().get(k).term()));
      }
    }
    FlowPeriod last =
        design.last().rows().size() == 0
            ? FlowPeriod.unlinked(design.last())
            : periods.get(periods.size() - 1);
    return new FlowModel(
        design, basis, periods, last, operators, new FlowDeterminant(periods, options, bound));
  }

  Feedback feedback() {
    return determinant.feedback();
  }

  /** Returns v and its lags, whose sum by {@link Feedback#factors} is A·v. */
  List<double[]> lags(double[] v) {
    List<double[]> lags = new ArrayList<>(List.of(v));
    operators.forEach(operator -> lags.add(operator.times(v)));
    return lags;
  }

  /** Tells of units without neighbours in the last period. */
  void addNotes(FitBuilder fit) {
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
              .formatted(Wording.count(isolates.size(), "unit"), Wording.list(isolates)));
    }
  }
}
