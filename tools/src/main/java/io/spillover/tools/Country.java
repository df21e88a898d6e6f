package io.spillover.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Polygon;

/** A feature of the world map, while its codes and polygons are gathered. */
final class Country {
  /** Its codes in ISO 3166-1. Kosovo's are user-assigned, and it has no number. */
  record Iso(String alpha3, String alpha2, String numeric) {}

  /** Its codes in the Correlates of War list of states. */
  record Cow(String abbreviation, String number) {}

  private static final Map<String, List<String>> NAMES = readNames();

  final Iso iso;

  /** The first is the one that is shown. */
  final List<String> names;

  final List<Polygon> polygons = new ArrayList<>();
  final List<Polygon> simplified = new ArrayList<>();
  @Nullable Cow cow;

  Country(Iso iso, String outlineName) {
    this.iso = iso;
    names = NAMES.getOrDefault(iso.alpha3(), List.of(outlineName));
  }

  ObjectNode properties() {
    ObjectNode properties = Tools.JSON.createObjectNode();
    properties.put("name", names.get(0)).put("iso3", iso.alpha3()).put("iso2", iso.alpha2());
    if (!iso.numeric().isEmpty()) {
      properties.put("iso_numeric", iso.numeric());
    }
    if (cow != null) {
      properties.put("cow", cow.abbreviation()).put("cow_number", cow.number());
    }
    names.stream().skip(1).forEach(name -> properties.withArrayProperty("other_names").add(name));
    return properties;
  }

  private static Map<String, List<String>> readNames() {
    try (InputStream text =
        requireNonNull(Country.class.getResourceAsStream("country-names.txt"))) {
      return new String(text.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> List.of(line.split("\\|", -1)))
          .collect(Collectors.toMap(row -> row.get(0), row -> row.subList(1, row.size())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
