package io.spillover.study.series;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a study says of its {@link Places}: a map, a grid, or a grid over a map.
 *
 * @param study the study file, which is also the file of a series whose links come from the places
 * @param line that of the key {@code places}
 */
public record PlaceSource(Path study, int line, @Nullable MapKeys map, @Nullable GridKeys grid) {
  /**
   * A map.
   *
   * @param properties the table of its features' properties, which has the map's file, layer,
   *     encoding, {@code where} and {@code missing}
   * @param unitId the property of the ids
   * @param name the property of readable names
   * @param crs overrides what the file says
   */
  public record MapKeys(
      Series properties, @Nullable String unitId, @Nullable String name, @Nullable String crs) {}

  /**
   * A grid of square cells in degrees. It crosses the antimeridian if west is more than east.
   *
   * @param rows the cells from pole to pole; there are twice as many round the equator
   */
  public record GridKeys(int rows, double west, double south, double east, double north) {}

  /** What an error names. */
  public String place() {
    return study + ":" + line + ": places";
  }
}
