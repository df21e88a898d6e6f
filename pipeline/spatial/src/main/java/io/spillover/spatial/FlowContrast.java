package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contrast of Tobit and origin-destination models, whose expected response depends on each
 * row's latent mean and deviation. Unless the weights change, the change in the mean is computed
 * from the change in X, so what the scenario cannot reach is exactly 0.
 */
final class FlowContrast implements Contrast {
  /** The differences at each of a sampler's draws that the changed weights admit. */
  record Table(List<double[]> differences, double refusedShare) {}

  /** The baseline or the changed period; without lags it has neither filter nor feedback. */
  private record Side(List<double[]> columns, @Nullable Lags lags) {
    UnaryOperator<double[]> solver(double[] rho) {
      return lags == null ? UnaryOperator.identity() : lags.filter.solver(rho);
    }
  }

  private record Lags(FlowFilter filter, Feedback feedback) {}

  private final Observation rule;
  private final Workers workers;
  private final int[] places;
  private final int rows;
  private final Side before;
  private final Side after;
  private final List<double[]> shifts = new ArrayList<>();
  private final boolean rewired;
  private @Nullable InterpolatedShift interpolated;

  private FlowContrast(
      Design design,
      Observation rule,
      Fit fit,
      FlowPeriod changed,
      @Nullable Lags lags,
      @Nullable Lags changedLags,
      Workers workers) {
    this.rule = rule;
    this.workers = workers;
    rows = changed.rows().size();
    List<String> names =
        Parameters.names(design, lags == null ? List.of() : lags.feedback.names(), rule.link());
    Restriction.requireKnown(names, fit.terms(), "The scenario's sample");
    places = names.stream().mapToInt(fit.terms()::indexOf).toArray();
    List<double[]> observed = design.columns().stream().map(design::inLast).toList();
    List<double[]> moved = new ArrayList<>(observed);
    List<Term> terms = design.sample().terms();
    for (int j = 0; j < observed.size(); j++) {
      if (j < terms.size()) {
        moved.set(j, changed.masked(Products.of(changed.slice(), terms.get(j).factors())));
      }
      shifts.add(Vectors.plus(moved.get(j), -1, observed.get(j)));
    }
    before = new Side(observed, lags);
    after = new Side(moved, changedLags);
    rewired = !Objects.equals(lags, changedLags);
  }

  static FlowContrast unlinked(Design design, Observation rule, Fit fit, Slice changed) {
    return new FlowContrast(
        design, rule, fit, FlowPeriod.unlinked(changed), null, null, Workers.ONE);
  }

  static FlowContrast of(
      FlowModel model,
      FlowOptions options,
      Observation rule,
      Fit fit,
      Slice changed,
      Workers workers) {
    FlowPeriod period = FlowPeriod.of(changed, options);
    Lags lags = new Lags(model.last().filter(), model.feedback());
    Lags changedLags =
        period.operators().equals(model.last().operators())
            ? lags
            : new Lags(
                period.filter(), new FlowDeterminant(List.of(period), options, 1).feedback());
    return new FlowContrast(model.design(), rule, fit, period, lags, changedLags, workers);
  }

  /** Under the restriction, ρ_w follows from the other two, whatever a normal draw says. */
  private Parameters parameters(double[] coefficients) {
    Lags lags = before.lags;
    Parameters read =
        Parameters.of(
            Posterior.picked(coefficients, places),
            shifts.size(),
            lags == null ? 0 : lags.feedback.kinds().size(),
            rule);
    return lags == null
        ? read
        : new Parameters(read.beta(), lags.feedback.rho(read.rho()), read.sigma(), read.rule());
  }

  @Override
  public boolean admits(double[] coefficients) {
    Parameters at = parameters(coefficients);
    return (rule.link() == Link.LINEAR || (at.sigma() > 0 && Double.isFinite(at.rule().cut())))
        && Stream.of(before, after)
            .map(Side::lags)
            .allMatch(lags -> lags == null || lags.feedback.admits(at.rho()));
  }

  @Override
  public double[] at(double[] coefficients) {
    return exactly(parameters(coefficients), 0, rows);
  }

  /** Readies a linear model for these draws, so that no pass over its rows needs a solve. */
  void interpolateOver(List<double[]> draws) {
    Lags lags = before.lags;
    if (lags != null && rule.link() == Link.LINEAR && !rewired) {
      List<Parameters> read = draws.stream().map(this::parameters).toList();
      interpolated = new InterpolatedShift(lags.filter, lags.feedback, shifts, read, workers);
    }
  }

  @Override
  public double[] at(double[] coefficients, int from, int to) {
    Parameters at = parameters(coefficients);
    return interpolated == null ? exactly(at, from, to) : interpolated.at(at, from, to);
  }

  private double[] exactly(Parameters at, int from, int to) {
    return differences(at, deviations(before, at), deviations(after, at), from, to);
  }

  private double[] deviations(Side side, Parameters at) {
    return side.lags == null || rule.link() == Link.LINEAR
        ? Vectors.filled(rows, at.sigma())
        : Arrays.stream(LatentSpread.of(side.lags.filter, at.rho(), Workers.ONE))
            .map(inverse -> at.sigma() / inverse)
            .toArray();
  }

  private double[] differences(
      Parameters at, double[] deviations, double[] changedDeviations, int from, int to) {
    UnaryOperator<double[]> solver = before.solver(at.rho());
    double[] mean =
        rule.link() == Link.LINEAR && !rewired
            ? new double[rows]
            : solver.apply(Vectors.combine(before.columns, at.beta(), rows));
    double[] changed =
        rewired
            ? after.solver(at.rho()).apply(Vectors.combine(after.columns, at.beta(), rows))
            : Vectors.plus(mean, 1, solver.apply(Vectors.combine(shifts, at.beta(), rows)));
    Observation law = at.rule();
    return IntStream.range(from, to)
        .mapToDouble(
            i ->
                !rewired && changed[i] == mean[i]
                    ? 0
                    : law.expected(changed[i], changedDeviations[i])
                        - law.expected(mean[i], deviations[i]))
        .toArray();
  }

  /** The differences over a sampler's draws. */
  Table over(Posterior posterior) {
    List<double[]> all = posterior.drawsFor(rows);
    List<Parameters> draws = all.stream().filter(this::admits).map(this::parameters).toList();
    if (2 * draws.size() < all.size()) {
      throw new UnfitException(
          "most draws of the spatial coefficients are outside the range that the scenario's"
              + " weights allow, so the model gives no expected response");
    }
    DrawFields baseline = fields(before, draws);
    DrawFields changed = rewired ? fields(after, draws) : baseline;
    List<double[]> differences =
        workers.map(
            draws.size(),
            d -> {
              Parameters draw = draws.get(d);
              double[] deviations = baseline.at(draw).deviations();
              return differences(
                  draw, deviations, rewired ? changed.at(draw).deviations() : deviations, 0, rows);
            });
    return new Table(differences, 1 - (double) draws.size() / all.size());
  }

  private DrawFields fields(Side side, List<Parameters> draws) {
    Lags lags = Objects.requireNonNull(side.lags);
    return new DrawFields(lags.filter, lags.feedback, draws, null, workers);
  }
}
