package io.spillover.tools;

import com.fasterxml.jackson.databind.JsonNode;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Polygon;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "us-states", description = "Make us-states.csv, the borders of the US states.")
final class StatesCommand implements Runnable {
  @Option(names = "--map", required = true, description = "TopoJSON with the layer 'states'.")
  private Path map;

  @Option(names = "--credit", required = true, description = "Where the map comes from.")
  private String credit;

  @Option(names = "--iso", required = true, description = "iso_3166-2.json of iso-codes.")
  private Path iso;

  @Option(names = "--out", required = true, description = "The file to write.")
  private Path out;

  @Override
  public void run() {
    Map<String, List<Polygon>> byName = new HashMap<>();
    new Topology(map, "states")
        .outlines(arc -> arc)
        .forEach(outline -> byName.put(outline.name(), outline.polygons()));
    Map<String, List<Polygon>> states = new HashMap<>();
    for (JsonNode entry :
        Tools.readJson(iso, "/3166-2", "iso_3166-2.json of iso-codes").path("3166-2")) {
      String code = entry.path("code").asText();
      String name = entry.path("name").asText();
      if (code.startsWith("US-") && entry.path("type").asText().equals("State")) {
        List<Polygon> polygons = byName.get(name);
        if (polygons == null) {
          throw new UserError(
              map
                  + " has no state "
                  + Words.quote(name)
                  + "; "
                  + Words.suggest(name, byName.keySet()));
        }
        states.put(code.substring("US-".length()), polygons);
      }
    }
    List<String> borders = Topology.borders(states, true);
    if (borders.isEmpty()) {
      throw new UserError(
          "no two US states of " + iso + " meet in " + map + "; give the whole list and map");
    }
    Tools.writeCsv(
        out,
        "Made from " + credit + ". The codes are those of ISO 3166-2.",
        "source,target",
        borders);
  }
}
