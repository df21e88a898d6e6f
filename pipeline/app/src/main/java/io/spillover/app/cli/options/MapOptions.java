package io.spillover.app.cli.options;

import io.spillover.app.drawing.MapShapes;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose the dashboard's map. */
final class MapOptions {
  @Option(
      names = "--map",
      paramLabel = "FILE",
      description =
          "A map for the dashboard (default: the study's places, or else the world's countries).")
  private @Nullable Path map;

  @Option(
      names = "--map-id",
      paramLabel = "PROPERTY",
      description =
          "The map's property that holds the unit ids; for the world, iso3, iso2, iso_numeric, cow,"
              + " cow_number or name (default: the one that fits best).")
  private @Nullable String mapId;

  @Option(
      names = "--map-name",
      paramLabel = "PROPERTY",
      description = "The map's property that holds readable names (default: name).")
  private @Nullable String mapName;

  MapShapes shapes(Study study) {
    return MapShapes.of(study, map, mapId, mapName);
  }
}
