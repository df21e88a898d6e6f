package io.spillover.study.reader;

import io.spillover.study.Frequency;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.series.Series;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/** Reads a study's {@code places}, and checks the series that rely on them. */
final class PlacesReader {
  /** The keys that mean for the map what they mean for the file of a series. */
  private static final List<String> FILE_KEYS = List.of("entry", "encoding", "where", "missing");

  private static final List<String> MAP_KEYS =
      Stream.concat(Stream.of("unit_id", "name", "crs", "layer"), FILE_KEYS.stream()).toList();

  private static final List<String> KEYS =
      Stream.concat(Stream.of("map", "grid", "bounds"), MAP_KEYS.stream()).toList();

  private PlacesReader() {}

  static PlaceSource read(Setting setting) {
    Section section = setting.section().allowOnly(KEYS);
    boolean hasMap = section.find("map").isPresent();
    boolean hasGrid = section.find("grid").isPresent();
    if (!hasMap && !hasGrid) {
      throw setting.error(
          "give a 'map', such as provinces.shp, or a 'grid' in degrees, such as 0.5");
    }
    if (!hasMap) {
      section.forbid(MAP_KEYS, "this key goes with 'map'; add that, or remove this");
    }
    if (!hasGrid) {
      section.forbid("bounds", "this key goes with 'grid'; to take a part of a map, use 'where'");
    }
    return new PlaceSource(
        Path.of(setting.file()),
        setting.line(),
        hasMap ? map(section) : null,
        hasGrid ? grid(section) : null);
  }

  /**
   * The entry of a series, as it is to be read. Links that are made from the places get the study
   * as their file, so that they are loaded, sent and withdrawn as any file's rows are.
   */
  static Setting completed(Setting series, @Nullable PlaceSource places) {
    Section section = series.section();
    if (places == null) {
      if (PointColumnsReader.hasPoints(section)) {
        section.forbid(
            List.of("latitude", "longitude"),
            "coordinates need places to fall in; add 'places' with a map or a grid at the top, or"
                + " for weights, add 'links'");
      }
      return series;
    }
    if (section.find("links").isEmpty()
        || section.find("file").isPresent()
        || !(series.node() instanceof MappingNode keys)) {
      return series;
    }
    if (List.of("gal", "gwt", "matrix").stream()
        .anyMatch(section.get("links").text()::equalsIgnoreCase)) {
      return series;
    }
    section.forbid(
        List.of("unit_id", "latitude", "longitude", "crs", "layer", "where"),
        "these links are made from the places; give this key to 'places', or name a 'file'");
    List<NodeTuple> entries = new ArrayList<>(keys.getValue());
    entries.add(entry("file", text(String.valueOf(places.study().getFileName()))));
    return withEntries(series, entries);
  }

  private static PlaceSource.MapKeys map(Section section) {
    List<NodeTuple> entries = new ArrayList<>();
    entries.add(entry("shape", text("unit")));
    entries.add(entry("kind", text("value")));
    entries.add(entry("file", text(section.get("map").text())));
    section.find("layer").ifPresent(layer -> entries.add(entry("sheet", text(layer.text()))));
    if (section.self().node() instanceof MappingNode keys) {
      keys.getValue().stream()
          .filter(
              entry ->
                  entry.getKeyNode() instanceof ScalarNode key
                      && FILE_KEYS.contains(key.getValue()))
          .forEach(entries::add);
    }
    Series properties =
        SeriesReader.read("places", withEntries(section.self(), entries), Frequency.ALL, Map.of());
    return new PlaceSource.MapKeys(
        properties,
        section.textOrNull("unit_id"),
        section.textOrNull("name"),
        LinkSourceReader.crs(section));
  }

  private static PlaceSource.GridKeys grid(Section section) {
    Setting size = section.get("grid");
    double cells = 180 / size.number(0.001, 90);
    int rows = (int) Math.rint(cells);
    // Five significant digits will do for a size such as 1/12.
    if (Math.abs(cells - rows) > Math.min(0.02, 1e-5 * rows)) {
      throw size.error(
          size.text() + " does not divide 180 degrees; give a size such as 0.1, 0.25, 0.5 or 1");
    }
    Setting bounds = section.find("bounds").orElse(null);
    if (bounds == null) {
      return new PlaceSource.GridKeys(rows, -180, -90, 180, 90);
    }
    List<Setting> sides = bounds.items();
    if (sides.size() != 4) {
      throw bounds.error(
          "give four numbers, [west, south, east, north], such as [-20, -35, 55, 38]");
    }
    PlaceSource.GridKeys grid =
        new PlaceSource.GridKeys(
            rows,
            sides.get(0).number(-180, 180),
            sides.get(1).number(-90, 90),
            sides.get(2).number(-180, 360),
            sides.get(3).number(-90, 90));
    // Only a box from the eastern hemisphere into the western is taken to cross the antimeridian.
    boolean crosses = grid.west() > 0 && grid.east() < 0;
    if (grid.south() >= grid.north() || (grid.west() >= grid.east() && !crosses)) {
      throw bounds.error("they enclose nothing; give them in the order [west, south, east, north]");
    }
    return grid;
  }

  private static Setting withEntries(Setting setting, List<NodeTuple> entries) {
    return new Setting(
        setting.file(),
        setting.path(),
        setting.line(),
        new MappingNode(Tag.MAP, entries, FlowStyle.AUTO));
  }

  private static NodeTuple entry(String key, Node value) {
    return new NodeTuple(text(key), value);
  }

  private static Node text(String value) {
    return new ScalarNode(Tag.STR, value, ScalarStyle.PLAIN);
  }
}
