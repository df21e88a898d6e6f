package io.spillover.app.crs;

import static java.util.stream.Collectors.joining;

import io.spillover.study.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.datum.Ellipsoid;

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
    if (!parameters.getOrDefault("units", "m").matches("m|km|ft|us-ft|degrees?")) {
      throw new IllegalArgumentException(
          name + " has a unit that is not supported; export in EPSG:4326");
    }
    if ("longlat".equals(parameters.get("proj")) && parameters.containsKey("pm")) {
      throw new IllegalArgumentException(
          name + " does not count degrees from Greenwich; export in EPSG:4326");
    }
    if ("sinu".equals(parameters.get("proj")) && ellipsoid(name, parameters).eccentricity != 0) {
      throw new IllegalArgumentException(
          name + " is sinusoidal, which is supported only on a sphere; export in EPSG:4326");
    }
    if ("stere".equals(parameters.get("proj"))
        && Math.abs(Words.number(parameters.getOrDefault("lat_0", "0"))) == 90) {
      // proj4j's default is the equator.
      parameters.putIfAbsent("lat_ts", parameters.get("lat_0"));
    }
    if ("merc".equals(parameters.get("proj")) && parameters.containsKey("lat_ts")) {
      // proj4j ignores Mercator's latitude of true scale, where k = cos φ / √(1 − e² sin² φ).
      double latitude = Math.toRadians(Words.number(parameters.getOrDefault("lat_ts", "0")));
      parameters.remove("lat_ts");
      if (latitude != 0) {
        double e = ellipsoid(name, parameters).eccentricity;
        double scale =
            StrictMath.cos(latitude)
                / Math.sqrt(1 - StrictMath.pow(e * StrictMath.sin(latitude), 2));
        parameters.remove("k");
        parameters.put("k_0", Double.toString(scale));
      }
    }
    return format(parameters);
  }

  /** Whether the datum has a shift to WGS 84, or is a sphere or geocentric and so needs none. */
  static boolean isTiedToWgs84(String text) {
    Map<String, String> parameters = parse(text);
    return parameters.containsKey("datum")
        || parameters.containsKey("towgs84")
        || parameters.getOrDefault("ellps", "").matches("WGS84|GRS80")
        || (parameters.containsKey("a") && parameters.get("a").equals(parameters.get("b")));
  }

  private static Ellipsoid ellipsoid(String name, Map<String, String> parameters) {
    try {
      return new CRSFactory()
          .createFromParameters(name, format(parameters))
          .getProjection()
          .getEllipsoid();
    } catch (RuntimeException e) {
      throw new IllegalArgumentException(name + " has no usable ellipsoid; " + Crs.REMEDY, e);
    }
  }
}
