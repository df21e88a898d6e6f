package io.spillover.app.maps;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;

/** The built-in map of the world's countries. */
public final class WorldMap {
  private static final String RESOURCE = "/io/spillover/app/dashboard/world.geojson";

  private WorldMap() {}

  public static MapLayer read() {
    try (InputStream bytes = requireNonNull(WorldMap.class.getResourceAsStream(RESOURCE))) {
      return JsonMap.read("the world", bytes, null, null, new LayerBuilder(Long.MAX_VALUE));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The items of a property that is a list. */
  public static List<String> items(String cell) {
    return List.of(cell.split(Pattern.quote(JsonObject.LIST_SEPARATOR), -1));
  }
}
