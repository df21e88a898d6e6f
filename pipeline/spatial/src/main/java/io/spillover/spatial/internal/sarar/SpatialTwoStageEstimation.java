package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SpatialTwoStage;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.inference.Fits;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Fits {@link SpatialTwoStage} as the first step of {@link Gs2sls}. */
public final class SpatialTwoStageEstimation {

  private SpatialTwoStageEstimation() {}

  /** {@code without} gives the sample less one term. */
  public static Fit fit(Sample sample, Function<Term, Sample> without) {
    SararModel model =
        ownLag(sample)
            .map(lag -> withSpatialLag(sample, lag, without))
            .orElseGet(() -> new SararModel(Absorption.ofLinear(sample, 0), null, null));
    model.design().requireVaryingResponse();
    Instruments instruments = new Instruments(model, 2, false);
    if (instruments.endogenous().length == 0) {
      throw new EstimationException(
          "No term is a spatial lag of %s or is marked endogenous, so there is nothing to instrument. Add such a term, or use ols."
              .formatted(sample.response()));
    }
    Fit fit = new Gs2sls(model, instruments, false).fit();
    List<String> formula =
        sample.terms().stream().map(Term::name).filter(fit.terms()::contains).toList();
    // W(response) goes back to its position in the formula; the fixed effects stay last.
    return Fits.sorted(
        fit,
        position ->
            position < formula.size() ? formula.indexOf(fit.terms().get(position)) : position);
  }

  private static SararModel withSpatialLag(
      Sample sample, Term lag, Function<Term, Sample> without) {
    if (sample.terms().size() == 1) {
      throw new EstimationException(
          "The model is not identified in %s: it has no other term to instrument it by. Add a regressor that varies between neighbours."
              .formatted(lag.name()));
    }
    return new SararModel(
        Absorption.ofLinear(without.apply(lag), 1),
        SpatialProcess.of(lag.name(), sample, TermColumns::rowWeights),
        null);
  }

  /** The term W(response), if the model has it. */
  public static Optional<Term> ownLag(Sample sample) {
    List<Regressor> factors = List.of(new Regressor(sample.response(), Regressor.Role.NEIGHBOURS));
    return sample.terms().stream().filter(term -> term.factors().equals(factors)).findFirst();
  }
}
