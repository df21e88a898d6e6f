package io.spillover.app.files.draft;

import io.spillover.app.files.countries.Countries;
import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.app.maps.MapFile;
import io.spillover.study.UserError;
import io.spillover.study.series.CountryCode;
import io.spillover.study.series.FileFormat;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A map, and the properties that could hold its areas' ids and names. */
final class MapDraft {
  private static final String ID = "unit|id|.*(code|geoid|fips|iso.*|_a3|_id|gid_?\\d?)";

  /** A few features, such as disputed areas, may lack an id or share one. */
  private static final double DISTINCT = 0.9;

  private final Path file;
  private final FileFormat format;
  private final TableProfile properties;

  MapDraft(Path file, FileFormat format) {
    this.file = file;
    this.format = format;
    properties = TableProfile.of(file, MapFile.read(file, format, "FILE"));
    if (properties.columns().isEmpty() || properties.rows() == 0) {
      throw new UserError(
          file
              + " has no features with properties, so its areas have no ids; give a map that has"
              + " some");
    }
  }

  Path file() {
    return file;
  }

  TableProfile properties() {
    return properties;
  }

  /** The properties that tell the features apart, the likeliest id first; at least one. */
  List<ColumnProfile> identifying() {
    List<ColumnProfile> ranked =
        properties.columns().stream()
            .sorted(
                Comparator.comparing((ColumnProfile column) -> !isIdentifying(column))
                    .thenComparing(column -> !isIso3(column))
                    .thenComparing(column -> -column.levels().size())
                    .thenComparing(column -> !column.isNamed(ID))
                    .thenComparing(ColumnProfile::isNumeric))
            .toList();
    return ranked.stream()
        .filter(column -> column.equals(ranked.get(0)) || isIdentifying(column))
        .toList();
  }

  private boolean isIdentifying(ColumnProfile column) {
    return column.levels().size() >= DISTINCT * properties.rows()
        && !column.mostly(cell -> cell.matches("-?\\d+\\.\\d*[1-9]\\d*"));
  }

  static boolean isIso3(ColumnProfile column) {
    return column.mostly(cell -> Countries.find(CountryCode.ISO3, cell).isPresent());
  }

  /** The keys of {@code places}, but for the map's path. */
  FlowMap keys(ColumnProfile id) {
    FlowMap keys = new FlowMap();
    Optional.ofNullable(format.entry()).ifPresent(entry -> keys.put("entry", entry));
    format.sheets().forEach(layer -> keys.put("layer", layer));
    keys.put("unit_id", id.name());
    properties.columns().stream()
        .filter(
            column ->
                column.isNamed(".*name.*|label|admin|adm\\d_\\w\\w|province|district")
                    && !column.isNumeric()
                    && !column.equals(id))
        .max(
            Comparator.comparing((ColumnProfile column) -> column.isNamed("name"))
                .thenComparing(column -> column.levels().size()))
        .ifPresent(name -> keys.put("name", name.name()));
    return keys;
  }
}
