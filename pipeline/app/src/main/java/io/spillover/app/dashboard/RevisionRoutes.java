package io.spillover.app.dashboard;

import io.javalin.config.RoutesConfig;
import io.javalin.http.HttpStatus;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Revision;
import io.spillover.schemas.Stamp;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.Words;
import io.spillover.study.spec.Study;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serves how the estimates of one fit were revised. */
final class RevisionRoutes {
  /**
   * A coefficient has a {@code term}, and an impact the next three. A fit without any has one row.
   */
  record Row(
      String model,
      String period,
      long revision,
      String computedAt,
      String trigger,
      String state,
      String status,
      @Nullable String term,
      @Nullable String variable,
      @Nullable String scale,
      @Nullable String effect,
      @Nullable Double estimate,
      @Nullable Double stdError,
      @Nullable Double lower,
      @Nullable Double upper) {}

  private record Estimand(
      @Nullable String term,
      @Nullable String variable,
      @Nullable String scale,
      @Nullable String effect) {}

  private RevisionRoutes() {}

  static void addTo(RoutesConfig routes, Study study, OutputView view) {
    Responses.table(
        routes,
        "revisions",
        Row.class,
        query -> {
          String model = query.choice("model", study.models().keySet());
          String period = query.text("period");
          if (view.status().loading()) {
            throw new HttpError(
                HttpStatus.SERVICE_UNAVAILABLE, "The results are still being read.");
          }
          return view.revisions().of(model, period).stream().flatMap(RevisionRoutes::rows);
        });
  }

  private static Stream<Row> rows(Revision revision) {
    Refit refit = revision.getRefit();
    Fit fit = ResultDecoder.report(refit, revision.getImpacts()).fit();
    if (fit.coefficients().isEmpty()) {
      return Stream.of(
          row(
              refit,
              new Estimand(null, null, null, null),
              new Estimate(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN)));
    }
    return Stream.concat(
        fit.coefficients().stream()
            .map(one -> row(refit, new Estimand(one.term(), null, null, null), one.estimate())),
        fit.impacts().stream()
            .map(
                one ->
                    row(
                        refit,
                        new Estimand(
                            null, one.variable(), Words.of(one.scale()), Words.of(one.effect())),
                        one.estimate())));
  }

  private static Row row(Refit refit, Estimand of, Estimate estimate) {
    Stamp stamp = refit.getStamp();
    return new Row(
        stamp.getName().toString(),
        stamp.getPeriod().toString(),
        stamp.getRevision(),
        stamp.getComputedAt().toString(),
        stamp.getTrigger().toString(),
        stamp.getState().toString(),
        refit.getStatus().toString(),
        of.term(),
        of.variable(),
        of.scale(),
        of.effect(),
        Responses.finite(estimate.value()),
        Responses.finite(estimate.stdError()),
        Responses.finite(estimate.lower()),
        Responses.finite(estimate.upper()));
  }
}
