package io.spillover.spatial;

import java.util.List;
import java.util.Optional;

/**
 * Two-stage least squares on unit or dyadic rows, with σ² = e′e/n. The terms that the sample marks
 * as endogenous are instrumented by its excluded instruments, as they are given.
 *
 * <p>A term W(response) needs no marking. It is instrumented by WX and W²X, and impacts,
 * predictions and scenarios include its feedback.
 */
public final class SpatialTwoStage implements Estimator {
  /** Creates the estimator, which has no settings. */
  public SpatialTwoStage() {}

  @Override
  public Fit fit(Sample sample) {
    return UnfitException.caught(() -> estimate(sample));
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return ownLag(sample)
        .map(
            lag ->
                IndexContrast.withFeedback(
                    sample.without(lag), fit, changed, MeanFunction.IDENTITY, lag.name()))
        .orElseGet(() -> IndexContrast.of(sample, fit, changed, MeanFunction.IDENTITY));
  }

  private static Fit estimate(Sample sample) {
    SararModel model =
        ownLag(sample)
            .map(lag -> withFeedback(sample, lag))
            .orElseGet(() -> new SararModel(new Design(sample, 0), null, null));
    model.design().requireVaryingResponse();
    Instruments instruments = new Instruments(model, 2, false);
    if (instruments.endogenous().length == 0) {
      throw new UnfitException(
          "No term is a spatial lag of %s or is marked endogenous, so there is nothing to instrument. Add such a term, or use ols."
              .formatted(sample.response()));
    }
    List<String> formula = sample.terms().stream().map(Term::name).toList();
    Fit fit = new Gs2sls(model, instruments, false).fit();
    // W(response) goes back to its place in the formula; the dummies stay last.
    return CoefficientOrder.sorted(
        fit, place -> place < formula.size() ? formula.indexOf(fit.terms().get(place)) : place);
  }

  private static SararModel withFeedback(Sample sample, Term lag) {
    if (sample.terms().size() == 1) {
      throw new UnfitException(
          "The model is not identified in %s: it has no other term to instrument it by. Add a regressor that varies between neighbours."
              .formatted(lag.name()));
    }
    return new SararModel(
        new Design(sample.without(lag), 1),
        Autoregression.of(lag.name(), sample, Products::rowWeights),
        null);
  }

  private static Optional<Term> ownLag(Sample sample) {
    List<Regressor> factors = List.of(new Regressor(sample.response(), Regressor.Role.NEIGHBOURS));
    return sample.terms().stream().filter(term -> term.factors().equals(factors)).findFirst();
  }
}
