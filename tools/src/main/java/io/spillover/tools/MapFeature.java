package io.spillover.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.spillover.app.files.countries.Country;
import io.spillover.study.Words;
import io.spillover.study.series.CountryCode;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Polygon;

/** A country of the world map, while its polygons are gathered. */
final class MapFeature {
  /** In the order in which the dashboard tries them. */
  private static final List<CountryCode> PROPERTIES =
      List.of(
          CountryCode.NAME,
          CountryCode.ISO3,
          CountryCode.ISO2,
          CountryCode.ISO_NUMERIC,
          CountryCode.COW,
          CountryCode.COW_NUMBER);

  final Country country;
  final List<Polygon> polygons = new ArrayList<>();
  final List<Polygon> simplified = new ArrayList<>();

  MapFeature(Country country) {
    this.country = country;
  }

  ObjectNode properties() {
    ObjectNode properties = Tools.JSON.createObjectNode();
    PROPERTIES.stream()
        .filter(kind -> !country.code(kind).isEmpty())
        .forEach(kind -> properties.put(Words.of(kind), country.code(kind)));
    country.all(CountryCode.NAME).stream()
        .skip(1)
        .forEach(name -> properties.withArrayProperty("other_names").add(name));
    return properties;
  }
}
