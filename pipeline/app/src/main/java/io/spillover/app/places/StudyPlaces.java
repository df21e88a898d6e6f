package io.spillover.app.places;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.geo.Grid;
import io.spillover.app.geo.UnitShape;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.series.Places;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.util.List;

/** Reads a study together with its places. */
public final class StudyPlaces {
  private StudyPlaces() {}

  public static Study read(Path file, Terminal terminal) {
    return read(StudyReader.read(file), terminal);
  }

  /** Reads the places of a study, if it has any, and warns of what is wrong with their map. */
  public static Study read(Study study, Terminal terminal) {
    PlaceSource source = study.placeSource();
    return source == null ? study : study.withPlaces(read(source, terminal));
  }

  private static Places read(PlaceSource source, Terminal terminal) {
    PlaceSource.MapKeys keys = source.map();
    PlaceSource.GridKeys grid = source.grid();
    if (keys == null) {
      long[] cells = new CellChoice(requireNonNull(grid), source.place()).withinBounds();
      return new GridCells(new Grid(grid.rows()), cells, CellNames::ofCountries);
    }
    MapUnits map =
        new MapUnits(requireNonNull(keys.properties().columns().file()), keys, source.place());
    Places places =
        grid == null ? new Areas(map) : over(map, keys.name() != null, grid, source.place());
    map.warn(terminal);
    return places;
  }

  private static Places over(MapUnits map, boolean named, PlaceSource.GridKeys grid, String place) {
    List<MapUnits.Unit> features = map.features();
    List<UnitShape> shapes = map.inDegrees(features);
    return new GridCells(
        new Grid(grid.rows()),
        new CellChoice(grid, place).overlapping(shapes),
        named
            ? () -> new CellNames(features.stream().map(MapUnits.Unit::name).toList(), shapes)
            : CellNames::ofCountries);
  }
}
