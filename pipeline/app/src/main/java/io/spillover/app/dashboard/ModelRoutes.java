package io.spillover.app.dashboard;

import static io.spillover.app.dashboard.Responses.finite;

import io.javalin.config.RoutesConfig;
import io.spillover.app.copies.ResultStore;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Stamp;
import io.spillover.streams.Topic;
import io.spillover.study.result.Subject;
import io.spillover.study.spec.Study;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The routes of a model's fits, period by period. */
final class ModelRoutes {
  private final Study study;
  private final ResultStore results;
  private final AwaitedRoutes awaited;

  record FitRow(
      String model,
      String period,
      String state,
      String status,
      long revision,
      String trigger,
      String computedAt,
      String message,
      @Nullable String reason) {}

  record StatisticRow(String model, String period, String statistic, @Nullable Double value) {}

  record CoefficientRow(
      String model,
      String period,
      String state,
      String status,
      String term,
      @Nullable Double estimate,
      @Nullable Double stdError,
      @Nullable Double lower,
      @Nullable Double upper) {}

  record ImpactRow(
      String model,
      String period,
      String state,
      String status,
      String variable,
      String scale,
      String effect,
      @Nullable Double estimate,
      @Nullable Double stdError,
      @Nullable Double lower,
      @Nullable Double upper) {}

  ModelRoutes(Study study, ResultStore results, AwaitedRoutes awaited) {
    this.awaited = awaited;
    this.study = study;
    this.results = results;
  }

  void addTo(RoutesConfig routes) {
    Responses.table(routes, "fits", FitRow.class, query -> refits(query).map(this::explainedFit));
    Responses.table(
        routes,
        "statistics",
        StatisticRow.class,
        query -> refits(query).flatMap(ModelRoutes::statistics));
    Responses.table(
        routes,
        "coefficients",
        CoefficientRow.class,
        query -> refits(query).flatMap(ModelRoutes::coefficients));
    Responses.table(
        routes,
        "impacts",
        ImpactRow.class,
        query ->
            select(query, Topic.IMPACTS).map(Impacts.class::cast).flatMap(ModelRoutes::impacts));
  }

  private Stream<Refit> refits(QueryParameters query) {
    return select(query, Topic.REFITS).map(Refit.class::cast);
  }

  private Stream<SpecificRecord> select(QueryParameters query, Topic topic) {
    return query.select(results, topic, Subject.MODEL, study);
  }

  private FitRow explainedFit(Refit refit) {
    Stamp stamp = refit.getStamp();
    return fit(
        refit,
        awaited.reason(Topic.REFITS, stamp.getName().toString(), stamp.getPeriod().toString()));
  }

  private static FitRow fit(Refit refit, @Nullable String reason) {
    Stamp stamp = refit.getStamp();
    return new FitRow(
        stamp.getName().toString(),
        stamp.getPeriod().toString(),
        stamp.getState().toString(),
        refit.getStatus().toString(),
        stamp.getRevision(),
        stamp.getTrigger().toString(),
        stamp.getComputedAt().toString(),
        refit.getMessage().toString(),
        reason);
  }

  private static Stream<StatisticRow> statistics(Refit refit) {
    FitRow fit = fit(refit, null);
    return refit.getStatistics().stream()
        .map(
            entry ->
                new StatisticRow(
                    fit.model(),
                    fit.period(),
                    entry.getName().toString(),
                    finite(entry.getValue())));
  }

  private static Stream<CoefficientRow> coefficients(Refit refit) {
    FitRow fit = fit(refit, null);
    return refit.getCoefficients().stream()
        .map(
            entry ->
                new CoefficientRow(
                    fit.model(),
                    fit.period(),
                    fit.state(),
                    fit.status(),
                    entry.getTerm().toString(),
                    finite(entry.getEstimate()),
                    finite(entry.getStdError()),
                    finite(entry.getLower()),
                    finite(entry.getUpper())));
  }

  private static Stream<ImpactRow> impacts(Impacts impacts) {
    Stamp stamp = impacts.getStamp();
    return impacts.getImpacts().stream()
        .map(
            entry ->
                new ImpactRow(
                    stamp.getName().toString(),
                    stamp.getPeriod().toString(),
                    stamp.getState().toString(),
                    impacts.getStatus().toString(),
                    entry.getVariable().toString(),
                    entry.getScale().toString(),
                    entry.getEffect().toString(),
                    finite(entry.getEstimate()),
                    finite(entry.getStdError()),
                    finite(entry.getLower()),
                    finite(entry.getUpper())));
  }
}
