package io.spillover.spatial;

/**
 * The model of {@link SararMl} by generalised spatial two-stage least squares, which needs neither
 * normal errors nor, if so asked, equal variances. Terms that the sample marks as endogenous are
 * instrumented too, by its excluded instruments and their spatial lags.
 *
 * @param powers the highest power of W among the instruments
 */
public record SararGs2sls(boolean heteroskedastic, int powers) implements Estimator {
  private static final int MAX_POWERS = 20;

  public SararGs2sls {
    if (powers < 1 || powers > MAX_POWERS) {
      throw new IllegalArgumentException(
          "powers is " + powers + "; give a whole number from 1 to " + MAX_POWERS);
    }
  }

  /** Homoskedastic, with instruments up to W²X. */
  public SararGs2sls() {
    this(false, 2);
  }

  @Override
  public Fit fit(Sample sample) {
    return UnfitException.caught(
        () -> {
          SararModel model = SararModel.of(sample, 0);
          return new Gs2sls(model, new Instruments(model, powers, true), heteroskedastic).fit();
        });
  }

  @Override
  public Contrast contrast(Sample sample, Fit fit, Slice changed) {
    return IndexContrast.withFeedback(
        sample, fit, changed, MeanFunction.IDENTITY, Autoregression.LAG);
  }
}
