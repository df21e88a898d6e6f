package io.spillover.app.report;

import static java.util.stream.Collectors.joining;

import io.spillover.schemas.Refit;
import io.spillover.schemas.Stamp;
import io.spillover.spatial.Term;
import io.spillover.study.result.Warnings;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A refit in brief, for the demo's running account. */
public final class RefitLine {
  private RefitLine() {}

  /** Nothing for a model that waits for data which are still on their way. */
  public static Optional<String> of(Refit refit) {
    Stamp stamp = refit.getStamp();
    if ("waiting".contentEquals(refit.getStatus())
        && "provisional".contentEquals(stamp.getState())) {
      return Optional.empty();
    }
    String estimates =
        refit.getCoefficients().stream()
            .filter(coefficient -> !Term.INTERCEPT.name().contentEquals(coefficient.getTerm()))
            .limit(8)
            .map(
                coefficient ->
                    coefficient.getTerm()
                        + " "
                        + number(coefficient.getEstimate(), 3)
                        + " ("
                        + number(coefficient.getStdError(), 2)
                        + ")")
            .collect(joining("  "));
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%s  %-10s r%d %-11s %s  %s",
            stamp.getPeriod(),
            stamp.getName(),
            stamp.getRevision(),
            stamp.getState(),
            refit.getStatus(),
            estimates.isEmpty()
                ? refit.getMessage()
                : estimates
                    + (refit.getMessage().toString().contains(Warnings.LABEL)
                        ? "  (see its warnings)"
                        : "")));
  }

  private static String number(@Nullable Double value, int digits) {
    return RegressionTable.number(value == null ? Double.NaN : value, digits);
  }
}
