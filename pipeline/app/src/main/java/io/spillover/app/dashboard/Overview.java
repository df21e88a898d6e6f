package io.spillover.app.dashboard;

import io.spillover.app.copies.ResultStore;
import io.spillover.streams.Topic;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Lag;
import io.spillover.study.expression.Quantity;
import io.spillover.study.plan.AwaitedInput;
import io.spillover.study.result.ResultKind;
import io.spillover.study.series.Series;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.MoranSpec;
import io.spillover.study.spec.ScenarioVariables;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What there is to look at.
 *
 * @param now the server's clock, so that ages do not depend on the reader's
 * @param units how many ids the results name; the page asks for them again when it changes
 * @param alerts how many that are live and not cleared were raised or updated in the last day
 * @param scored the forecasts that have scores
 * @param overdue a message for each series that holds results back beyond the running period
 * @param watermarks by series, for those that have one
 * @param fromFiles whether these are all the results of files, which will not change
 * @param weights the series that serve as weights just as they are, and so say who is a neighbour
 */
record Overview(
    String study,
    boolean simulated,
    String frequency,
    double level,
    String now,
    OutputView.Status status,
    int units,
    long alerts,
    List<Overview.LayerInfo> layers,
    List<Overview.ModelInfo> models,
    List<String> scored,
    List<String> overdue,
    Map<String, @Nullable String> watermarks,
    List<WarningRoutes.Summed> warnings,
    boolean fromFiles,
    List<Overview.ForecastInfo> forecasts,
    List<String> weights) {

  private static final String SIMULATED = "simulated-world";
  private static final AlertFilter PRESSING =
      new AlertFilter(null, null, null, null, null, true, true, Integer.MAX_VALUE);

  /** A series of results about units or dyads, with the revision of each of its periods. */
  record LayerInfo(
      String kind,
      String name,
      boolean dyadic,
      boolean undirected,
      boolean counts,
      boolean absentIsZero,
      List<String> periods,
      List<Long> revisions) {}

  /** A model as the study states it, and what a what-if may change in it. */
  record ModelInfo(
      String name,
      String estimator,
      String formula,
      String response,
      boolean undirected,
      int window,
      List<String> levers) {}

  /**
   * A forecast as the study states it. Unless it is of {@code counts}, its mean is a probability.
   */
  record ForecastInfo(String name, String of, boolean counts, int horizon) {
    static ForecastInfo of(ForecastSpec forecast) {
      return new ForecastInfo(
          forecast.name(),
          forecast.outcome().text(),
          forecast instanceof ForecastSpec.Counts,
          forecast.horizon());
    }
  }

  static Overview of(Study study, OutputView view, AwaitedRoutes awaited, WarningRoutes warnings) {
    // Read first: a change that comes meanwhile then shows as a newer version at the next poll.
    OutputView.Status status = view.status();
    Map<String, @Nullable String> watermarks = new TreeMap<>();
    view.watermarks().forEach((series, time) -> watermarks.put(series, AwaitedInput.time(time)));
    Instant dayAgo = Instant.now().minus(Duration.ofDays(1));
    return new Overview(
        study.name(),
        study.name().equals(SIMULATED),
        Words.of(study.frequency()),
        study.level(),
        Instant.now().toString(),
        status,
        view.units().size(),
        view.alerts(PRESSING).filter(alert -> alert.getComputedAt().isAfter(dayAgo)).count(),
        OutputView.LAYERS.stream()
            .flatMap(
                topic ->
                    view.results().names(topic).stream()
                        .map(name -> new ResultStore.Name(topic, name)))
            .map(name -> layer(study, view, name))
            .filter(layer -> !layer.periods().isEmpty())
            .toList(),
        study.models().values().stream().map(model -> model(study, model)).toList(),
        view.results().names(Topic.of(ResultKind.SCORES)),
        List.copyOf(awaited.overdue().values()),
        watermarks,
        warnings.summed(),
        view.isComplete(),
        study.forecasts().values().stream().map(ForecastInfo::of).toList(),
        weights(study));
  }

  static boolean absentIsZero(Study study, ResultStore.Name name) {
    return series(study, name).filter(Series::absentIsZero).isPresent();
  }

  private static List<String> weights(Study study) {
    return Stream.of(
            study.forecasts().values().stream()
                .flatMap(
                    forecast ->
                        forecast instanceof ForecastSpec.Counts counts
                            ? Stream.ofNullable(counts.weights())
                            : Stream.<Quantity>empty()),
            study.moran().values().stream().map(MoranSpec::weights),
            study.models().values().stream().flatMap(model -> model.weighting().all().stream()),
            study.lags().values().stream().map(Lag::weights))
        .flatMap(weights -> weights)
        .flatMap(
            weights ->
                weights.expression() instanceof Expression.SeriesValue value
                    ? Stream.of(value.series())
                    : Stream.<String>empty())
        .distinct()
        .toList();
  }

  private static Optional<Series> series(Study study, ResultStore.Name name) {
    return Optional.ofNullable(
        name.topic() == Topic.of(ResultKind.TABLES) ? study.series().get(name.name()) : null);
  }

  private static LayerInfo layer(Study study, OutputView view, ResultStore.Name name) {
    List<ResultStore.PeriodRevision> editions = view.results().revisions(name);
    return new LayerInfo(
        name.topic().suffix(),
        name.name(),
        view.isDyadic(name),
        name.topic().kind().subject().shapes(study).get(name.name()) == Shape.UNDIRECTED,
        series(study, name).filter(series -> series.kind() == Series.Kind.SUM).isPresent(),
        absentIsZero(study, name),
        editions.stream().map(ResultStore.PeriodRevision::period).toList(),
        editions.stream().map(ResultStore.PeriodRevision::revision).toList());
  }

  private static ModelInfo model(Study study, ModelSpec model) {
    return new ModelInfo(
        model.name(),
        model.estimatorName(),
        model.formula(),
        model.response().text(),
        model.response().shape() == Shape.UNDIRECTED,
        model.window(),
        List.copyOf(ScenarioVariables.of(study, model).keySet()));
  }
}
