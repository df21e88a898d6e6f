package io.spillover.app.crs;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The parameters of a CRS as PROJ writes them, such as {@code +proj=utm +zone=30 +datum=WGS84}. */
final class ProjString {
  private ProjString() {}

  /** A flag has the empty value. */
  static Map<String, String> parse(String text) {
    Map<String, String> parameters = new LinkedHashMap<>();
    for (String word : text.strip().split("\\s+", -1)) {
      String[] parts = word.replaceFirst("^\\+", "").split("=", 2);
      parameters.putIfAbsent(parts[0], parts.length > 1 ? parts[1] : "");
    }
    return parameters;
  }

  static String format(Map<String, String> parameters) {
    return parameters.entrySet().stream()
        .map(
            entry ->
                "+" + entry.getKey() + (entry.getValue().isEmpty() ? "" : "=" + entry.getValue()))
        .collect(joining(" "));
  }

  /**
   * The parameters in a form that proj4j computes rightly.
   *
   * @throws IllegalArgumentException if there is none
   */
  static String usable(String name, String text) {
    Map<String, String> parameters = parse(text);
    List.of("no_defs", "wktext", "type", "vunits", "geoidgrids").forEach(parameters::remove);
    parameters.computeIfPresent(
        "proj", (key, kind) -> kind.matches("latlong?|lonlat") ? "longlat" : kind);
    if ("NAD27".equals(parameters.get("datum"))) {
      // Without its grids, the datum would not be shifted. This is the mean shift for the USA.
      parameters.remove("datum");
      parameters.put("ellps", "clrk66");
      parameters.put("towgs84", "-8,160,176");
    }
    if (!parameters.getOrDefault("nadgrids", "@null").equals("@null")) {
      throw new IllegalArgumentException(
          name + " needs a grid of datum shifts; export in EPSG:4326");
    }
    return format(parameters);
  }
}
