package io.spillover.app.dashboard;

import io.javalin.config.RoutesConfig;
import io.micrometer.core.instrument.MeterRegistry;
import io.spillover.app.console.Terminal;
import io.spillover.app.drawing.MapShapes;
import io.spillover.schemas.Refit;
import io.spillover.streams.client.Connection;
import io.spillover.streams.topology.Pipeline;
import io.spillover.study.result.Result;
import io.spillover.study.series.Units;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The page and its routes. They answer from the start, and fill from a pipeline or from files. */
public final class Dashboard implements AutoCloseable {
  private final Study study;
  private final MapRoutes maps;
  private final OutputView view;
  private final AwaitedRoutes awaited;
  private final WarningRoutes warnings;
  private volatile WhatIfRoute.Explorer explorer = (scenario, period) -> Optional.empty();

  /** It keeps its copy of the results in {@code directory}, which it empties. */
  public Dashboard(Study study, MapShapes shapes, Path directory) {
    this.study = study;
    view = new OutputView(directory);
    if (study.units() instanceof Units.Listed listed) {
      view.addUnits(listed.ids());
    }
    maps = new MapRoutes(shapes, view);
    awaited = new AwaitedRoutes(study, view);
    warnings = new WarningRoutes(study, view);
  }

  public OutputView view() {
    return view;
  }

  /** By cause, the messages about series that hold results back beyond the running period. */
  public Map<String, String> overdue() {
    return awaited.overdue();
  }

  /** By cause, the warnings about the data and the results, summed up over periods. */
  public Map<String, String> warnings() {
    return warnings.lines();
  }

  public void addTo(RoutesConfig routes) {
    StaticFiles.addTo(routes);
    routes.exception(HttpError.class, HttpError::answer);
    routes.get("/api/status", request -> Responses.json(request, view.status()));
    routes.get(
        "/api/overview",
        request -> Responses.json(request, Overview.of(study, view, awaited, warnings)));
    maps.addTo(routes);
    PublishedCells published = new PublishedCells(study, view);
    new LayerRoutes(study, view, published, awaited).addTo(routes);
    new HistoryRoutes(study, view, published).addTo(routes);
    new ModelRoutes(study, view.results(), awaited).addTo(routes);
    RevisionRoutes.addTo(routes, study, view);
    awaited.addTo(routes);
    warnings.addTo(routes);
    TableRoutes.addTo(routes, study, view.results());
    Responses.download(
        routes,
        "alerts",
        AlertRow.class,
        query -> view.alerts(AlertFilter.of(query.request())).map(AlertRow::of));
    routes.post("/api/what-if", new WhatIfRoute(study, view, this::explore)::answer);
  }

  /** {@code listener} is told of each refit that is published from now on. */
  public void start(
      Pipeline running, Connection connection, MeterRegistry registry, Consumer<Refit> listener) {
    explorer = running::explore;
    maps.prepare();
    ResultGauges gauges = new ResultGauges(study, view, view::hasFitsAndAlerts, registry);
    warnings.bindTo(registry);
    Instant started = Instant.now();
    view.follow(
        study,
        connection,
        refit -> {
          gauges.note(refit);
          if (refit.getStamp().getComputedAt().isAfter(started)) {
            listener.accept(refit);
          }
        });
  }

  /**
   * Shows the results of a study's files, each as soon as it is computed, and returns when all are.
   * The tables must stay open for what-ifs. {@code listener} is told of each result.
   */
  public void fill(TableResolver tables, Terminal terminal, Consumer<Result> listener) {
    FileResults files = new FileResults(tables, view);
    files.publish(terminal, listener);
    explorer = files;
    maps.prepare();
  }

  @Override
  public void close() {
    view.close();
  }

  private Optional<Result> explore(ScenarioSpec scenario, int period) {
    return explorer.explore(scenario, period);
  }
}
