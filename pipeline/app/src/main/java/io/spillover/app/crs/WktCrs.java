package io.spillover.app.crs;

import static java.util.Map.entry;

import io.spillover.study.Ids;
import io.spillover.study.Words;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads a CRS from well-known text: by its code if it has one, or else from the parameters of
 * version 1, in the OGC's spelling or in ESRI's. What is not understood is refused.
 */
final class WktCrs {
  private static final Map<String, String> PROJECTIONS =
      Map.ofEntries(
          entry("TRANSVERSEMERCATOR", "tmerc"),
          entry("GAUSSKRUGER", "tmerc"),
          entry("MERCATOR", "merc"),
          entry("MERCATOR1SP", "merc"),
          entry("MERCATOR2SP", "merc"),
          entry("LAMBERTCONFORMALCONIC", "lcc"),
          entry("LAMBERTCONFORMALCONIC1SP", "lcc"),
          entry("LAMBERTCONFORMALCONIC2SP", "lcc"),
          entry("ALBERS", "aea"),
          entry("ALBERSCONICEQUALAREA", "aea"),
          entry("LAMBERTAZIMUTHALEQUALAREA", "laea"),
          entry("DOUBLESTEREOGRAPHIC", "sterea"),
          entry("OBLIQUESTEREOGRAPHIC", "sterea"),
          entry("CASSINI", "cass"),
          entry("CASSINISOLDNER", "cass"),
          entry("CYLINDRICALEQUALAREA", "cea"),
          entry("BEHRMANN", "cea"),
          entry("SINUSOIDAL", "sinu"),
          entry("MOLLWEIDE", "moll"));

  private static final Map<String, String> PARAMETERS =
      Map.of(
          "FALSEEASTING", "x_0",
          "FALSENORTHING", "y_0",
          "CENTRALMERIDIAN", "lon_0",
          "LONGITUDEOFCENTER", "lon_0",
          "LATITUDEOFORIGIN", "lat_0",
          "LATITUDEOFCENTER", "lat_0",
          "STANDARDPARALLEL1", "lat_1",
          "STANDARDPARALLEL2", "lat_2",
          "SCALEFACTOR", "k_0");

  private static final List<String> DATUM_KEYS =
      List.of("datum", "ellps", "a", "b", "rf", "towgs84");
  private static final double WGS84_RADIUS = 6_378_137;

  private final Wkt system;
  private final String name;
  private final Map<String, String> parameters = new LinkedHashMap<>();

  private WktCrs(Wkt system) {
    this.system = system;
    name = Words.quote(system.name());
  }

  static Crs read(String text) {
    Wkt root = Wkt.parse(text);
    boolean compound = root.keyword().startsWith("COMP") && !root.children().isEmpty();
    return new WktCrs(compound ? root.children().get(0) : root).read();
  }

  private Crs read() {
    Optional<String> code =
        system
            .find("AUTHORITY")
            .or(() -> system.find("ID"))
            .map(id -> String.join(":", id.values()))
            .filter(id -> id.matches("(EPSG|ESRI):\\d{1,7}") && CrsRegistry.parameters(id) != null);
    if (code.isPresent()) {
      return Crs.ofCode(code.get());
    }
    boolean projected = system.keyword().equals("PROJCS");
    if (!projected && !system.keyword().equals("GEOGCS")) {
      throw unsupported("is of a kind that is read only by its code");
    }
    if (projected && Ids.skeleton(system.name()).matches(".*(WEB|PSEUDO)MERCATOR.*")) {
      return Crs.ofCode("EPSG:3857");
    }
    Wkt geographic = projected ? system.get("GEOGCS") : system;
    if (Math.abs(Math.toDegrees(geographic.get("UNIT").number(1)) - 1) > 1e-6
        || geographic.find("PRIMEM").map(meridian -> meridian.number(1)).orElse(0.0) != 0) {
      throw unsupported("does not count degrees from Greenwich");
    }
    if (projected) {
      addProjection();
    } else {
      parameters.put("proj", "longlat");
    }
    addDatum(geographic);
    return Crs.of(name, ProjString.format(parameters));
  }

  private void addProjection() {
    String method = system.get("PROJECTION").name();
    String projection = PROJECTIONS.get(Ids.skeleton(method));
    if (projection == null) {
      throw unsupported(
          "has the projection " + Words.quote(method) + ", which is read only by its code");
    }
    parameters.put("proj", projection);
    double metres = system.get("UNIT").number(1);
    for (Wkt child : system.children()) {
      if (child.keyword().equals("PARAMETER")) {
        String key = PARAMETERS.get(Ids.skeleton(child.name()));
        if (key == null) {
          throw unsupported("has the unknown parameter " + Words.quote(child.name()));
        }
        put(key, child.number(1) * (key.matches("[xy]_0") ? metres : 1));
      } else if (child.keyword().equals("AXIS")
          && child.values().stream().anyMatch(side -> side.matches("(?i)west|south"))) {
        throw unsupported("has an axis that runs west or south");
      }
    }
    if (!(metres > 0)) {
      throw unsupported("has a unit of no length");
    }
    put("to_meter", metres);
    if (Ids.skeleton(method).equals("BEHRMANN")) {
      parameters.put("lat_1", "30");
    }
    if (projection.matches("merc|cea") && parameters.containsKey("lat_1")) {
      parameters.put("lat_ts", parameters.remove("lat_1"));
    }
    if (projection.equals("lcc")) {
      parameters.putIfAbsent("lat_1", parameters.getOrDefault("lat_0", "0"));
    }
  }

  /** The shift to WGS 84 is the text's own, or else that which the EPSG has for the datum. */
  private void addDatum(Wkt geographic) {
    Wkt datum = geographic.get("DATUM");
    Wkt ellipsoid = datum.get("SPHEROID");
    double radius = ellipsoid.number(1);
    double inverseFlattening = ellipsoid.number(2);
    boolean modern = radius == WGS84_RADIUS && Math.abs(inverseFlattening - 298.2572) < 1e-4;
    Optional<Wkt> shift = datum.find("TOWGS84");
    if (shift.isEmpty() && modern && Ids.skeleton(datum.name()).matches("D?WGS(19)?84")) {
      parameters.put("datum", "WGS84");
      return;
    }
    String known =
        shift.isPresent() ? null : CrsRegistry.geographic(geographic.name(), datum.name());
    if (known != null && ProjString.isTiedToWgs84(known)) {
      ProjString.parse(known)
          .forEach(
              (key, value) -> {
                if (DATUM_KEYS.contains(key)) {
                  parameters.put(key, value);
                }
              });
      return;
    }
    // Datums on the ellipsoid of GRS 80 that the EPSG's table lacks are recent and geocentric.
    if (shift.isEmpty() && !modern && inverseFlattening != 0) {
      throw unsupported(
          "has the datum " + Words.quote(datum.name()) + ", whose shift to WGS 84 is not known");
    }
    put("a", radius);
    put("b", inverseFlattening == 0 ? radius : radius * (1 - 1 / inverseFlattening));
    shift.ifPresent(values -> parameters.put("towgs84", String.join(",", values.values())));
  }

  private void put(String key, double value) {
    parameters.put(key, BigDecimal.valueOf(Double.isFinite(value) ? value : 0).toPlainString());
  }

  private IllegalArgumentException unsupported(String problem) {
    return new IllegalArgumentException(name + " " + problem + "; " + Crs.REMEDY);
  }
}
