package io.spillover.spatial.internal.od;

import io.spillover.spatial.Contrast;
import io.spillover.spatial.Fit;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.Posterior;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.inference.Fits;
import io.spillover.spatial.internal.inference.PosteriorDraws;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Workers;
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
 * row's latent mean and standard deviation. Unless the weights change, the change in the mean is
 * computed from the change in X, so what the scenario cannot reach is exactly 0.
 */
public final class OdContrast implements Contrast {
  /** The differences at each of a sampler's draws that the changed weights admit. */
  public record Table(List<double[]> differences, double refusedShare) {}

  /** The baseline or the changed period; without lags it has no filter. */
  private record Side(List<double[]> columns, @Nullable Lags lags) {
    UnaryOperator<double[]> solver(double[] rho) {
      return lags == null ? UnaryOperator.identity() : lags.filter.solver(rho);
    }
  }

  private record Lags(OdFilter filter, OdParameterSpace parameterSpace) {}

  private final ObservationRule rule;
  private final Workers workers;
  private final int[] positions;
  private final int rows;
  private final Side before;
  private final Side after;
  private final List<double[]> shifts = new ArrayList<>();
  private final boolean weightsChanged;
  private @Nullable InterpolatedShift interpolated;

  private OdContrast(
      Design design,
      ObservationRule rule,
      Fit fit,
      OdPeriod changed,
      @Nullable Lags lags,
      @Nullable Lags changedLags,
      Workers workers) {
    this.rule = rule;
    this.workers = workers;
    rows = changed.rows().size();
    List<String> names =
        LatentParameters.names(
            design, lags == null ? List.of() : lags.parameterSpace.names(), rule.link());
    positions = Fits.positions(fit, names, "The scenario's sample");
    List<double[]> observed = design.lastColumns();
    List<double[]> moved = new ArrayList<>(observed);
    List<Term> terms = design.sample().terms();
    for (int j = 0; j < observed.size(); j++) {
      if (j < terms.size()) {
        moved.set(j, changed.masked(TermColumns.of(changed.slice(), terms.get(j).factors())));
      }
      shifts.add(Vectors.plus(moved.get(j), -1, observed.get(j)));
    }
    before = new Side(observed, lags);
    after = new Side(moved, changedLags);
    weightsChanged = !Objects.equals(lags, changedLags);
  }

  public static OdContrast unlinked(Design design, ObservationRule rule, Fit fit, Slice changed) {
    return new OdContrast(design, rule, fit, OdPeriod.unlinked(changed), null, null, Workers.ONE);
  }

  public static OdContrast of(
      OdModel model,
      FlowOptions options,
      ObservationRule rule,
      Fit fit,
      Slice changed,
      Workers workers) {
    OdPeriod period = OdPeriod.of(changed, options);
    Lags lags = new Lags(model.last().filter(), model.parameterSpace());
    Lags changedLags =
        period.operators().equals(model.last().operators())
            ? lags
            : new Lags(
                period.filter(),
                new OdLogDeterminant(List.of(period), options, 1).parameterSpace());
    return new OdContrast(model.design(), rule, fit, period, lags, changedLags, workers);
  }

  /** Under the restriction, ρ_w follows from the other two, whatever a normal draw says. */
  private LatentParameters parameters(double[] coefficients) {
    Lags lags = before.lags;
    LatentParameters read =
        LatentParameters.of(
            Vectors.select(coefficients, positions),
            shifts.size(),
            lags == null ? 0 : lags.parameterSpace.kinds().size(),
            rule);
    return lags == null
        ? read
        : new LatentParameters(
            read.beta(), lags.parameterSpace.rho(read.rho()), read.sigma(), read.rule());
  }

  @Override
  public boolean admits(double[] coefficients) {
    LatentParameters at = parameters(coefficients);
    return (rule.link() == ResponseLink.LINEAR
            || (at.sigma() > 0 && Double.isFinite(at.rule().cutoff())))
        && Stream.of(before, after)
            .map(Side::lags)
            .allMatch(lags -> lags == null || lags.parameterSpace.admits(at.rho()));
  }

  @Override
  public double[] at(double[] coefficients) {
    return exactly(parameters(coefficients), 0, rows);
  }

  /** Prepares a linear model for these draws, so that no pass over its rows needs a solve. */
  public void interpolateOver(List<double[]> draws) {
    Lags lags = before.lags;
    if (lags != null && rule.link() == ResponseLink.LINEAR && !weightsChanged) {
      List<LatentParameters> read = draws.stream().map(this::parameters).toList();
      interpolated = new InterpolatedShift(lags.filter, lags.parameterSpace, shifts, read, workers);
    }
  }

  @Override
  public double[] at(double[] coefficients, int from, int to) {
    LatentParameters at = parameters(coefficients);
    return interpolated == null ? exactly(at, from, to) : interpolated.at(at, from, to);
  }

  private double[] exactly(LatentParameters at, int from, int to) {
    return differences(at, stdDevs(before, at), stdDevs(after, at), from, to);
  }

  private double[] stdDevs(Side side, LatentParameters at) {
    return side.lags == null || rule.link() == ResponseLink.LINEAR
        ? Vectors.filled(rows, at.sigma())
        : Arrays.stream(LatentStdDevs.of(side.lags.filter, at.rho(), Workers.ONE))
            .map(inverse -> at.sigma() / inverse)
            .toArray();
  }

  private double[] differences(
      LatentParameters at, double[] stdDevs, double[] changedStdDevs, int from, int to) {
    UnaryOperator<double[]> solver = before.solver(at.rho());
    double[] mean =
        rule.link() == ResponseLink.LINEAR && !weightsChanged
            ? new double[rows]
            : solver.apply(Vectors.combine(before.columns, at.beta(), rows));
    double[] changed =
        weightsChanged
            ? after.solver(at.rho()).apply(Vectors.combine(after.columns, at.beta(), rows))
            : Vectors.plus(mean, 1, solver.apply(Vectors.combine(shifts, at.beta(), rows)));
    ObservationRule distribution = at.rule();
    return IntStream.range(from, to)
        .mapToDouble(
            i ->
                !weightsChanged && changed[i] == mean[i]
                    ? 0
                    : distribution.expected(changed[i], changedStdDevs[i])
                        - distribution.expected(mean[i], stdDevs[i]))
        .toArray();
  }

  /** The differences over a sampler's draws. */
  public Table over(Posterior posterior) {
    List<double[]> all = PosteriorDraws.forRows(posterior, rows);
    List<LatentParameters> draws = all.stream().filter(this::admits).map(this::parameters).toList();
    if (2 * draws.size() < all.size()) {
      throw new EstimationException(
          "most draws of the spatial coefficients are outside the range that the scenario's"
              + " weights allow, so the model gives no expected response");
    }
    InterpolatedComponents baseline = components(before, draws);
    InterpolatedComponents changed = weightsChanged ? components(after, draws) : baseline;
    List<double[]> differences =
        workers.map(
            draws.size(),
            d -> {
              LatentParameters draw = draws.get(d);
              double[] stdDevs = baseline.at(draw).stdDevs();
              return differences(
                  draw, stdDevs, weightsChanged ? changed.at(draw).stdDevs() : stdDevs, 0, rows);
            });
    return new Table(differences, 1 - (double) draws.size() / all.size());
  }

  private InterpolatedComponents components(Side side, List<LatentParameters> draws) {
    Lags lags = Objects.requireNonNull(side.lags);
    return new InterpolatedComponents(lags.filter, lags.parameterSpace, draws, null, workers);
  }
}
