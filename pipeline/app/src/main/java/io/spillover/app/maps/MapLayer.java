package io.spillover.app.maps;

import io.spillover.app.geo.UnitShape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The features of a map, whatever its format. Their properties are a table of text.
 *
 * @param name the file's path, with the entry if it is in an archive
 * @param crs as the file states it or its format implies it; null if that leaves it open
 * @param guessedEncoding whether text that is not UTF-8 was taken for Windows-1252
 */
public record MapLayer(
    String name,
    List<String> columns,
    List<Feature> features,
    @Nullable String crs,
    boolean guessedEncoding) {

  /**
   * One feature.
   *
   * @param line where it starts in GeoJSON; in other formats, its number from 1
   * @param cells its properties, one for each column
   * @param fault why its shape cannot be used; it goes on from "the shape"
   */
  public record Feature(long line, List<String> cells, UnitShape shape, @Nullable String fault) {}
}
