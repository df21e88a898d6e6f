package io.spillover.spatial;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;

/** Refuses responses that a probit or Tobit model cannot have produced, or cannot learn from. */
final class ResponseChecks {
  private ResponseChecks() {}

  static void require(Design design, Observation rule) {
    String response = design.sample().response();
    double least = Math.min(0, rule.floor());
    if (rule.link() == Link.PROBIT) {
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
      throw new UnfitException(
          "There are no events: the response %s is never above %s in the %s rows. Widen the window or choose another response."
              .formatted(response, Wording.number(rule.floor()), design.rows()));
    }
    design.requireVaryingResponse();
    if (censored == 0 && rule.link() == Link.THRESHOLD) {
      throw new UnfitException(
          "The response %s has no zeros, so nothing places the threshold. Fit log(%s) by od-ml or ols."
              .formatted(response, response));
    }
  }

  static long censored(Design design, Observation rule) {
    return Arrays.stream(design.response()).filter(rule::censored).count();
  }

  /** Refuses terms whose coefficients the data would push to infinity. */
  static void refuseSeparation(Design design, Basis basis, Observation rule) {
    boolean probit = rule.link() == Link.PROBIT;
    DoubleToIntFunction side = y -> rule.censored(y) ? -1 : probit ? 1 : 0;
    int intra = design.names().indexOf(FlowModel.INTRA);
    if (intra >= 0) {
      double[] self = design.columns().get(intra);
      IntSummaryStatistics sides =
          IntStream.range(0, self.length)
              .filter(i -> self[i] > 0)
              .map(i -> side.applyAsInt(design.response()[i]))
              .summaryStatistics();
      if (Math.abs(sides.getSum()) == sides.getCount()) {
        throw new UnfitException(
            "All self-dyads have the same outcome, so their intercept has no finite estimate. Drop"
                + " them, or zero them.");
      }
    }
    Separation.refuse(
        design, basis, side, (probit ? "" : "censored rows of ") + design.sample().response());
  }

  /** Adds the count of censored rows to a Tobit's fit. */
  static void reportCensored(FitBuilder fit, Design design, Observation rule) {
    long censored = censored(design, rule);
    fit.statistic("censored", (double) censored);
    if (censored == 0) {
      fit.note("No row is censored, so this is a linear model.");
    }
  }
}
