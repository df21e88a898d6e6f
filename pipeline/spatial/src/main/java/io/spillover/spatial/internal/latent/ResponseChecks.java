package io.spillover.spatial.internal.latent;

import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.Separation;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;

/** Refuses responses that a probit or Tobit model cannot have produced, or cannot learn from. */
public final class ResponseChecks {
  private ResponseChecks() {}

  public static void require(Design design, ObservationRule rule) {
    String response = design.sample().response();
    double least = Math.min(0, rule.floor());
    if (rule.link() == ResponseLink.PROBIT) {
      design.refuseResponse(
          y -> y != 0 && y != 1, "a probit needs 0 or 1. Recode it with a comparison such as > 0.");
    } else {
      design.refuseResponse(
          y -> y < least,
          (least == 0 ? "it cannot be negative." : "it cannot be under the censoring point.")
              + " Correct it, declare it a missing code, or choose another estimator.");
    }
    long censored = censored(design, rule);
    if (censored == design.rows()) {
      throw new EstimationException(
          "There are no events: the response %s is never above %s in the %s rows. Widen the window or choose another response."
              .formatted(response, Messages.number(rule.floor()), design.rows()));
    }
    design.requireVaryingResponse();
    if (censored == 0 && rule.link() == ResponseLink.THRESHOLD) {
      throw new EstimationException(
          "The response %s has no zeros, so nothing places the threshold. Fit log(%s) by od-ml or ols."
              .formatted(response, response));
    }
  }

  static long censored(Design design, ObservationRule rule) {
    return Arrays.stream(design.response()).filter(rule::censored).count();
  }

  /** Refuses terms whose coefficients the data would push to infinity. */
  public static void refuseSeparation(Design design, QrDecomposition basis, ObservationRule rule) {
    boolean probit = rule.link() == ResponseLink.PROBIT;
    DoubleToIntFunction side = y -> rule.censored(y) ? -1 : probit ? 1 : 0;
    int intra = design.names().indexOf(Design.INTRA);
    if (intra >= 0) {
      double[] self = design.columns().get(intra);
      IntSummaryStatistics sides =
          IntStream.range(0, self.length)
              .filter(i -> self[i] > 0)
              .map(i -> side.applyAsInt(design.response()[i]))
              .summaryStatistics();
      if (Math.abs(sides.getSum()) == sides.getCount()) {
        throw new EstimationException(
            "All self-dyads have the same outcome, so their intercept has no finite estimate. Drop"
                + " them, or zero them.");
      }
    }
    Separation.refuse(
        design, basis, side, (probit ? "" : "censored rows of ") + design.sample().response());
  }

  /** Adds the count of censored rows to a Tobit's fit. */
  public static void reportCensored(FitBuilder fit, Design design, ObservationRule rule) {
    long censored = censored(design, rule);
    fit.statistic("censored", (double) censored);
    if (censored == 0) {
      fit.note("No row is censored, so this is a linear model.");
    }
  }
}
