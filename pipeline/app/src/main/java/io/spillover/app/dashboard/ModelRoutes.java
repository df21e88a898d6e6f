package io.spillover.app.dashboard;

import static io.spillover.app.dashboard.Responses.finite;

import io.javalin.config.RoutesConfig;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Refit;
import io.spillover.schemas.ScoreBlock;
import io.spillover.schemas.Stamp;
import io.spillover.streams.Topic;
import io.spillover.study.spec.Study;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The routes of what is published for a model or a forecast as a whole, period by period. */
final class ModelRoutes {
  private final Study study;
  private final ResultStore results;

  record FitRow(
      String model,
      String period,
      String state,
      String status,
      long revision,
      String trigger,
      String computedAt,
      String message) {}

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

  record ScoreRow(
      String forecast,
      String period,
      String state,
      int horizon,
      String method,
      String metric,
      @Nullable Double value) {}

  ModelRoutes(Study study, ResultStore results) {
    this.study = study;
    this.results = results;
  }

  void addTo(RoutesConfig routes) {
    Responses.table(routes, "fits", FitRow.class, query -> refits(query).map(ModelRoutes::fit));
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
            select(query, "model", study.models().keySet(), Topic.IMPACTS, Impacts.class)
                .flatMap(ModelRoutes::impacts));
    Responses.table(
        routes,
        "scores",
        ScoreRow.class,
        query ->
            select(query, "forecast", study.forecasts().keySet(), Topic.SCORES, ScoreBlock.class)
                .flatMap(ModelRoutes::scores));
  }

  private Stream<Refit> refits(QueryParameters query) {
    return select(query, "model", study.models().keySet(), Topic.REFITS, Refit.class);
  }

  /** The messages of one name or of all, in one period or the last so many. */
  private <M extends SpecificRecord> Stream<M> select(
      QueryParameters query, String noun, Collection<String> known, Topic topic, Class<M> type) {
    Collection<String> names =
        query.request().queryParam(noun) == null ? known : List.of(query.choice(noun, known));
    return results
        .messages(topic, names, query.request().queryParam("period"), query.bound("last"))
        .map(type::cast);
  }

  private static FitRow fit(Refit refit) {
    Stamp stamp = refit.getStamp();
    return new FitRow(
        stamp.getName().toString(),
        stamp.getPeriod().toString(),
        stamp.getState().toString(),
        refit.getStatus().toString(),
        stamp.getRevision(),
        stamp.getTrigger().toString(),
        stamp.getComputedAt().toString(),
        refit.getMessage().toString());
  }

  private static Stream<StatisticRow> statistics(Refit refit) {
    FitRow fit = fit(refit);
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
    FitRow fit = fit(refit);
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

  private static Stream<ScoreRow> scores(ScoreBlock block) {
    Stamp stamp = block.getStamp();
    return block.getCells().stream()
        .map(
            cell ->
                new ScoreRow(
                    stamp.getName().toString(),
                    stamp.getPeriod().toString(),
                    stamp.getState().toString(),
                    cell.getHorizon(),
                    cell.getMethod().toString(),
                    cell.getMetric().toString(),
                    finite(cell.getValue())));
  }
}
