package io.spillover.app.dashboard;

import io.javalin.config.RoutesConfig;
import io.spillover.app.drawing.MapShapes;
import io.spillover.app.drawing.UnitMatch;
import java.util.function.Supplier;

/**
 * Serves the map, the countries beneath it, and the units on it. Each is large, and is written
 * once.
 */
final class MapRoutes {
  private final MapShapes shapes;
  private final OutputView view;
  private final Written map = new Written();
  private final Written borders = new Written();
  private final Written units = new Written();

  /** An answer, kept until its version changes. */
  private static final class Written {
    private int version = -1;
    private byte[] json = {};

    synchronized byte[] of(int current, Supplier<Record> answer) {
      if (version != current) {
        json = Responses.bytes(answer.get());
        version = current;
      }
      return json;
    }
  }

  MapRoutes(MapShapes shapes, OutputView view) {
    this.shapes = shapes;
    this.view = view;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/map", request -> Responses.json(request, map()));
    routes.get("/api/borders", request -> Responses.json(request, borders()));
    routes.get("/api/units", request -> Responses.json(request, units()));
  }

  /** Does the work ahead of the first reader. */
  void prepare() {
    map();
    borders();
    units();
  }

  private byte[] map() {
    return map.of(0, shapes::drawing);
  }

  private byte[] borders() {
    return borders.of(0, () -> MapShapes.read(null, null, null).drawing());
  }

  /** Units are only ever added, so their number tells them apart. */
  private byte[] units() {
    return units.of(view.units().size(), () -> UnitMatch.of(shapes, view.units()));
  }
}
