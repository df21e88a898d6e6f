package io.spillover.app.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.javalin.config.RoutesConfig;
import io.javalin.http.HttpStatus;
import io.spillover.streams.Topic;
import io.spillover.study.Words;
import io.spillover.study.result.Column;
import io.spillover.study.result.ResultKind;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.MoranSpec;
import io.spillover.study.spec.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The routes of results that have a row for each unit or dyad. */
final class LayerRoutes {
  private final Study study;
  private final OutputView view;
  private final ResultStore results;
  private final AwaitedRoutes awaited;

  /**
   * A layer with what the page must know to read it.
   *
   * @param reason why it is provisional
   * @param existing of a series whose absent cells are 0, the only units for which they are; null
   *     for all
   */
  record ExplainedLayer(
      @JsonUnwrapped Layer layer, @Nullable String reason, @Nullable Set<String> existing) {}

  /**
   * One unit's first value in a period.
   *
   * @param lower with {@code upper}, a forecast's 5th and 95th percentile or a scenario's quartiles
   * @param observed for a forecast, what came to pass
   */
  record HistoryPoint(
      String period,
      String state,
      @Nullable Double value,
      @Nullable Double lower,
      @Nullable Double upper,
      @Nullable Double observed) {}

  LayerRoutes(Study study, OutputView view, AwaitedRoutes awaited) {
    this.awaited = awaited;
    this.study = study;
    this.view = view;
    results = view.results();
  }

  void addTo(RoutesConfig routes) {
    routes.get(
        "/api/layer", request -> Responses.json(request, explained(new QueryParameters(request))));
    routes.get(
        "/api/layer.csv",
        request -> {
          Layer layer = layer(new QueryParameters(request));
          Responses.csv(request, layer.name() + "-" + layer.period(), layer.csv());
        });
    Responses.table(routes, "history", HistoryPoint.class, this::history);
  }

  private ResultStore.Name name(QueryParameters query) {
    Topic topic =
        Topic.named(query.choice("kind", OutputView.LAYERS.stream().map(Topic::suffix).toList()));
    return new ResultStore.Name(topic, query.choice("name", results.names(topic)));
  }

  private ExplainedLayer explained(QueryParameters query) {
    Layer layer = layer(query);
    return new ExplainedLayer(
        layer,
        awaited.reason(name(query).topic(), layer.name(), layer.period()),
        existing(name(query), layer.period()));
  }

  private @Nullable Set<String> existing(ResultStore.Name name, String period) {
    return Overview.absentIsZero(study, name)
        ? ExistingUnits.in(study, results, study.series(name.name()), period)
        : null;
  }

  private Layer layer(QueryParameters query) {
    ResultStore.Name name = name(query);
    String period = query.text("period");
    List<SpecificRecord> blocks = results.read(name, period);
    if (blocks.isEmpty()) {
      throw new HttpError(
          HttpStatus.NOT_FOUND,
          "'" + name.name() + "' has no result for " + Words.quote(period) + ".");
    }
    Layer layer = Layer.of(name.topic(), blocks, query.request().queryParam("variant"));
    MoranSpec moranSpec = study.moran().get(name.name());
    return name.topic() == Topic.of(ResultKind.MORAN) && moranSpec != null
        ? withDeviations(layer, moranSpec)
        : layer;
  }

  /** Local Moran's I is positive in hot and cold spots alike; the unit's own value tells which. */
  private Layer withDeviations(Layer layer, MoranSpec moranSpec) {
    List<String> units = layer.rows().stream().flatMap(Layer.Row::ids).toList();
    double[] values = PublishedValues.of(study, results, moranSpec.of(), layer.period(), units);
    double mean = DoubleStream.of(values).average().orElse(Double.NaN);
    Map<String, Double> deviations = new HashMap<>();
    IntStream.range(0, values.length)
        .forEach(unit -> deviations.put(units.get(unit), values[unit] - mean));
    return layer.withColumn("deviation", row -> deviations.getOrDefault(row.unit(), Double.NaN));
  }

  private Stream<HistoryPoint> history(QueryParameters query) {
    ResultStore.Name name = name(query);
    if (view.isDyadic(name)) {
      throw HttpError.badRequest("'" + name.name() + "' is about dyads; a history is of one unit.");
    }
    String unit = query.text("unit");
    String variant = query.request().queryParam("variant");
    return results
        .lastPeriods(name, query.bound("last"))
        .map(period -> results.read(name, period))
        .filter(blocks -> !blocks.isEmpty())
        .map(blocks -> Layer.of(name.topic(), blocks, variant))
        .map(layer -> historyPoint(name, layer, unit));
  }

  private HistoryPoint historyPoint(ResultStore.Name name, Layer layer, String unit) {
    List<@Nullable Double> values =
        layer.rows().stream()
            .filter(row -> unit.equals(row.unit()))
            .findFirst()
            .map(Layer.Row::values)
            .orElseGet(() -> absent(name, layer.period(), unit));
    List<Column> columns = name.topic().kind().valueColumns();
    return new HistoryPoint(
        layer.period(),
        layer.state(),
        values.isEmpty() ? null : values.get(0),
        value(Column.Role.LOWER, columns, values),
        value(Column.Role.UPPER, columns, values),
        observed(name, layer.period(), unit));
  }

  private static @Nullable Double value(
      Column.Role role, List<Column> columns, List<@Nullable Double> values) {
    int column = columns.stream().map(Column::role).toList().indexOf(role);
    return column < 0 || column >= values.size() ? null : values.get(column);
  }

  private List<@Nullable Double> absent(ResultStore.Name name, String period, String unit) {
    Set<String> existing = existing(name, period);
    return Overview.absentIsZero(study, name) && (existing == null || existing.contains(unit))
        ? List.of(0.0)
        : List.of();
  }

  private @Nullable Double observed(ResultStore.Name name, String period, String unit) {
    ForecastSpec forecast =
        name.topic() == Topic.of(ResultKind.FORECASTS) ? study.forecasts().get(name.name()) : null;
    return forecast == null
        ? null
        : Responses.finite(
            PublishedValues.of(study, results, forecast.outcome(), period, List.of(unit))[0]);
  }
}
