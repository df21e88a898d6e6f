package io.spillover.tools;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.files.formats.TableFile;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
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

  private static final List<String> COW_COLUMNS =
      List.of("stateabb", "ccode", "statenme", "endyear");

  @Spec private CommandSpec spec;

  @Option(names = "--map", required = true, description = "TopoJSON with the layer 'countries'.")
  private Path map;

  @Option(names = "--credit", required = true, description = "Where the map comes from.")
  private String credit;

  @Option(names = "--iso", required = true, description = "iso_3166-1.json of iso-codes.")
  private Path iso;

  @Option(names = "--cow", required = true, description = "The Correlates of War list of states.")
  private Path cow;

  @Option(names = "--out", required = true, description = "The directory to write to.")
  private Path out;

  private final Map<String, Country> countries = new TreeMap<>();

  @Override
  public void run() {
    readOutlines(readIsoCodes());
    readCowCodes();
    Map<String, List<Polygon>> states = new TreeMap<>();
    List<String> rows = new ArrayList<>();
    countries.forEach(
        (code, country) -> {
          if (country.cow != null || OBSERVERS.contains(code)) {
            states.put(code, country.polygons);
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

  private static String feature(Country country, Map<Coordinate, Set<String>> owners) {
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

  /** By number, and by three letters. */
  private Map<String, Country.Iso> readIsoCodes() {
    Map<String, Country.Iso> codes = new HashMap<>(Map.of("XKX", new Country.Iso("XKX", "XK", "")));
    for (JsonNode entry :
        Tools.readJson(iso, "/3166-1", "iso_3166-1.json of iso-codes").path("3166-1")) {
      Country.Iso one =
          new Country.Iso(
              entry.path("alpha_3").asText(),
              entry.path("alpha_2").asText(),
              entry.path("numeric").asText());
      codes.put(one.numeric(), one);
      codes.put(one.alpha3(), one);
    }
    return codes;
  }

  private void readOutlines(Map<String, Country.Iso> codes) {
    Topology topology = new Topology(map, "countries");
    List<Topology.Outline> outlines = topology.outlines(arc -> arc);
    List<Topology.Outline> simplified = topology.outlines(MapGeometry::simplify);
    Country.Iso ukraine = codes.get("UKR");
    for (int k = 0; k < outlines.size(); k++) {
      Topology.Outline outline = outlines.get(k);
      String code = UNNUMBERED.getOrDefault(outline.name(), outline.id());
      if (code.isEmpty() || outline.name().equals("Antarctica")) {
        spec.commandLine().getErr().println("Left out: " + outline.name());
        continue;
      }
      Country.Iso own = codes.get(code);
      if (own == null) {
        throw new UserError(
            "%s has no code %s, which %s has in %s; add it"
                .formatted(iso, Words.quote(code), Words.quote(outline.name()), map));
      }
      for (int part = 0; part < outline.polygons().size(); part++) {
        Polygon polygon = outline.polygons().get(part);
        boolean crimea =
            polygon.getEnvelopeInternal().getWidth() < 180 && polygon.intersects(CRIMEA);
        Country country =
            crimea && ukraine != null ? country(ukraine, "Ukraine") : country(own, outline.name());
        country.polygons.add(polygon);
        country.simplified.add(simplified.get(k).polygons().get(part));
      }
    }
    Stream.ofNullable(codes.get("TUV")).forEach(tuvalu -> country(tuvalu, "Tuvalu"));
  }

  private Country country(Country.Iso codes, String name) {
    return countries.computeIfAbsent(codes.alpha3(), code -> new Country(codes, name));
  }

  /** The states that last to the list's end are matched by name. COW's Yugoslavia is now Serbia. */
  private void readCowCodes() {
    Map<String, Country> byName = new HashMap<>();
    countries.values().forEach(one -> one.names.forEach(name -> byName.put(name, one)));
    TreeMap<String, List<List<String>>> byEnd = new TreeMap<>();
    try (TableFile table = new TableFile(cow, FileFormat.DETECTED, COW_COLUMNS, "--cow")) {
      List<Integer> columns = COW_COLUMNS.stream().map(table.header()::indexOf).toList();
      for (Rows.Row row = table.next(); row != null; row = table.next()) {
        List<String> cells = row.cells();
        if (columns.stream().anyMatch(column -> column < 0 || column >= cells.size())) {
          throw new UserError(cow + ":" + row.line() + ": a cell is missing; give " + COW_COLUMNS);
        }
        List<String> state = columns.stream().map(cells::get).toList();
        byEnd.computeIfAbsent(state.get(3), year -> new ArrayList<>()).add(state);
      }
    }
    if (byEnd.isEmpty()) {
      throw new UserError(cow + " has no rows; give the Correlates of War list of states");
    }
    for (List<String> state : byEnd.lastEntry().getValue()) {
      String name = state.get(2).replace("Yugoslavia", "Serbia");
      Country country = byName.get(name);
      if (country == null) {
        throw new UserError(
            "%s: %s has no country %s; add the name to country-names.txt"
                .formatted(cow, map, Words.quote(name)));
      }
      country.cow = new Country.Cow(state.get(0), state.get(1));
    }
  }
}
