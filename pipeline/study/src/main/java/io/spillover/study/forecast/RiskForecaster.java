package io.spillover.study.forecast;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Scenario;
import io.spillover.spatial.Slice;
import io.spillover.study.Words;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.ModelFitter;
import io.spillover.study.expression.Dependencies;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Applies the model fitted at the origin to the next period's regressors, which are lagged. */
public final class RiskForecaster implements Forecaster {
  private final ModelFitter fits;
  private final Dependencies dependencies;

  public RiskForecaster(ModelFitter fits) {
    this.fits = fits;
    dependencies =
        fits.model()
            .explanatory()
            .map(quantity -> quantity.dependencies().ahead())
            .reduce(fits.dependencies(), Dependencies::and);
  }

  @Override
  public Dependencies dependencies() {
    return dependencies;
  }

  @Override
  public String settings() {
    return fits.settings();
  }

  @Override
  public boolean canForecast(Evaluator evaluator, int origin) {
    return evaluator.has(dependencies, origin);
  }

  @Override
  public Optional<PeriodForecast> from(Evaluator evaluator, int origin, int horizon) {
    if (!canForecast(evaluator, origin)) {
      return Optional.empty();
    }
    ModelFitter.Fitted fitted = fits.fit(evaluator, origin);
    for (Fit.Prediction prediction : fitted.fit().predictions()) {
      if (fitted.fit().status() == Fit.Status.OK && prediction.predictor().equals("reduced")) {
        return Optional.of(nextPeriod(fitted, prediction.values(), evaluator, origin));
      }
    }
    String reason =
        "There is no risk, since the fit of '%s' at the origin is %s and gives no probabilities; see its message."
            .formatted(fits.model().name(), Words.of(fitted.fit().status()));
    return Optional.of(
        new PeriodForecast(Rows.ofUnits(List.of()), List.of(), new double[0], List.of(), reason));
  }

  /** The origin's probability, plus what moving the regressors on by a period does to it. */
  private PeriodForecast nextPeriod(
      ModelFitter.Fitted fitted, double[] now, Evaluator evaluator, int origin) {
    BitSet unknown = new BitSet();
    Slice next =
        fitted
            .builder()
            .altered(origin + 1, evaluator.asOf(origin), (term, row) -> unknown.set(row));
    double[] change =
        Scenario.of(fits.model().estimator(), fitted.sample(), fitted.fit(), next, 0, 0).estimate();
    double[] risks = new double[change.length];
    Arrays.setAll(
        risks,
        row -> unknown.get(row) ? Double.NaN : Math.max(0, Math.min(1, now[row] + change[row])));
    return new PeriodForecast(fitted.rows(), List.of(), risks, List.of(), "");
  }
}
