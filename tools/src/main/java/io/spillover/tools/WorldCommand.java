package io.spillover.tools;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.TextNode;
import io.spillover.app.files.countries.Countries;
import io.spillover.app.files.countries.Country;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.CountryCode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "world", description = "Make world.geojson, countries.csv and borders.csv.")
final class WorldCommand implements Runnable {
  /** The countries of the outlines that have no ISO number. */
  private static final Map<String, String> UNNUMBERED =
      Map.of("Kosovo", "XKX", "Somaliland", "SOM", "N. Cyprus", "CYP");

  /** The polygon around this point is drawn with Ukraine. */
  private static final Point CRIMEA = Topology.SHAPES.createPoint(new Coordinate(34, 45));

  /** Tuvalu has no outline at 1:50 million, and is drawn at its capital. */
  private static final Coordinate FUNAFUTI = new Coordinate(179.21, -8.5);

  /** The observer states of the United Nations count as countries, beside those of COW. */
  private static final Set<String> OBSERVERS = Set.of("PSE", "VAT");

  @Spec private CommandSpec spec;

  @Option(names = "--map", required = true, description = "TopoJSON with the layer 'countries'.")
  private Path map;

  @Option(names = "--credit", required = true, description = "Where the map comes from.")
  private String credit;

  @Option(names = "--out", required = true, description = "The directory to write to.")
  private Path out;

  private final Map<String, MapFeature> countries = new TreeMap<>();

  @Override
  public void run() {
    readOutlines();
    Map<String, List<Polygon>> states = new TreeMap<>();
    List<String> rows = new ArrayList<>();
    countries.forEach(
        (code, feature) -> {
          if (!feature.country.code(CountryCode.COW).isEmpty() || OBSERVERS.contains(code)) {
            states.put(code, feature.polygons);
            rows.add(code);
          }
        });
    String source = "Made from " + credit + ". The country codes are those of ISO 3166-1";
    String cowCredit = "the Correlates of War project's State System Membership List";
    Tools.writeCsv(
        out.resolve("countries.csv"),
        source
            + ". The countries are the present states of "
            + cowCredit
            + ", and the UN's observers.",
        "unit",
        rows);
    Tools.writeCsv(
        out.resolve("borders.csv"), source + ".", "source,target", Topology.borders(states, false));
    Map<Coordinate, Set<String>> owners = Topology.owners(states);
    Tools.write(
        out.resolve("world.geojson"),
        "{\"type\":\"FeatureCollection\",\"credit\":%s,\"features\":[\n%s\n]}\n"
            .formatted(
                TextNode.valueOf(source + " and of " + cowCredit + "."),
                countries.values().stream()
                    .map(one -> feature(one, owners))
                    .collect(joining(",\n"))));
  }

  private static String feature(MapFeature country, Map<Coordinate, Set<String>> owners) {
    boolean landlocked =
        country.polygons.stream()
            .flatMap(polygon -> Stream.of(polygon.getCoordinates()))
            .allMatch(vertex -> owners.getOrDefault(vertex, Set.of()).size() > 1);
    return "{\"type\":\"Feature\",\"properties\":%s,\"geometry\":%s}"
        .formatted(
            country.properties(),
            country.polygons.isEmpty()
                ? MapGeometry.point(FUNAFUTI)
                : MapGeometry.of(country, landlocked));
  }

  private void readOutlines() {
    Topology topology = new Topology(map, "countries");
    List<Topology.Outline> outlines = topology.outlines(arc -> arc);
    List<Topology.Outline> simplified = topology.outlines(MapGeometry::simplify);
    for (int k = 0; k < outlines.size(); k++) {
      Topology.Outline outline = outlines.get(k);
      String code = UNNUMBERED.getOrDefault(outline.name(), outline.id());
      if (code.isEmpty() || outline.name().equals("Antarctica")) {
        spec.commandLine().getErr().println("Left out: " + outline.name());
        continue;
      }
      for (int part = 0; part < outline.polygons().size(); part++) {
        Polygon polygon = outline.polygons().get(part);
        boolean crimea =
            polygon.getEnvelopeInternal().getWidth() < 180 && polygon.intersects(CRIMEA);
        MapFeature feature = featureOf(crimea ? "UKR" : code, outline.name());
        feature.polygons.add(polygon);
        feature.simplified.add(simplified.get(k).polygons().get(part));
      }
    }
    featureOf("TUV", "Tuvalu");
  }

  /** By its number or its three letters in ISO 3166. */
  private MapFeature featureOf(String code, String outline) {
    Country country =
        Countries.find(CountryCode.ISO_NUMERIC, code)
            .or(() -> Countries.find(CountryCode.ISO3, code))
            .orElseThrow(
                () ->
                    new UserError(
                        "the table of countries has no code %s, which %s has in %s; add it"
                            .formatted(Words.quote(code), Words.quote(outline), map)));
    return countries.computeIfAbsent(
        country.code(CountryCode.ISO3), unused -> new MapFeature(country));
  }
}
