package io.spillover.app.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.javalin.config.RoutesConfig;
import io.javalin.http.HttpStatus;
import io.spillover.app.copies.ResultStore;
import io.spillover.streams.Topic;
import io.spillover.study.Words;
import io.spillover.study.result.ResultKind;
import io.spillover.study.spec.MoranSpec;
import io.spillover.study.spec.Study;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serves one period of a result that has values for each unit or dyad. */
final class LayerRoutes {
  private final Study study;
  private final OutputView view;
  private final PublishedCells published;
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

  LayerRoutes(Study study, OutputView view, PublishedCells published, AwaitedRoutes awaited) {
    this.study = study;
    this.view = view;
    this.published = published;
    this.awaited = awaited;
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
  }

  private ExplainedLayer explained(QueryParameters query) {
    ResultStore.Name name = query.layer(view.results());
    Layer layer = layer(query);
    Set<String> existing =
        Overview.absentIsZero(study, name)
            ? published.existing(study.series(name.name()), layer.period())
            : null;
    return new ExplainedLayer(
        layer,
        awaited.reason(name.topic(), layer.name(), layer.period()),
        existing == null || existing.containsAll(view.units()) ? null : existing);
  }

  private Layer layer(QueryParameters query) {
    ResultStore.Name name = query.layer(view.results());
    String period = query.text("period");
    String unit = query.request().queryParam("unit");
    MoranSpec moranSpec =
        name.topic() == Topic.of(ResultKind.MORAN) ? study.moran().get(name.name()) : null;
    Layer whole =
        view.results()
            .excerpt(
                name,
                period,
                query.request().queryParam("variant"),
                moranSpec == null ? unit : null)
            .map(Layer::of)
            .map(layer -> moranSpec == null ? layer : withDeviations(layer, moranSpec))
            .orElseThrow(
                () ->
                    new HttpError(
                        HttpStatus.NOT_FOUND,
                        "'" + name.name() + "' has no result for " + Words.quote(period) + "."));
    return narrowed(unit == null ? whole : whole.about(unit), query);
  }

  private static Layer narrowed(Layer layer, QueryParameters query) {
    String wanted = query.request().queryParam("columns");
    Layer narrow =
        wanted == null
            ? layer
            : layer.withOnly(
                Stream.of(wanted.split(",", -1))
                    .map(
                        column ->
                            QueryParameters.known(
                                "column", column, layer.columns(), HttpStatus.NOT_FOUND))
                    .distinct()
                    .toList());
    return query.request().queryParam("top") == null ? narrow : narrow.top(query.bound("top"));
  }

  /** Local Moran's I is positive in hot and cold spots alike; the unit's own value tells which. */
  private Layer withDeviations(Layer layer, MoranSpec moranSpec) {
    List<String> units = layer.rows().stream().flatMap(Layer.Row::ids).toList();
    double[] values = PublishedValues.of(study, published, moranSpec.of(), layer.period(), units);
    double mean = DoubleStream.of(values).average().orElse(Double.NaN);
    Map<String, Double> deviations = new HashMap<>();
    IntStream.range(0, values.length)
        .forEach(unit -> deviations.put(units.get(unit), values[unit] - mean));
    return layer.withColumn("deviation", row -> deviations.getOrDefault(row.unit(), Double.NaN));
  }
}
