package io.spillover.app.drawing;

import static java.util.Objects.requireNonNullElse;

import io.spillover.study.Ids;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A study's units on a map, all by one scheme: the property that names the most of them.
 *
 * @param scheme null if the map does not suit the ids
 * @param rivals schemes that fit equally well and disagree; the units in dispute get no shape
 */
public record UnitMatch(@Nullable String scheme, List<String> rivals, List<UnitMatch.Unit> units) {
  /** Above chance: half of the US states' postal codes are some country's code too. */
  private static final double LEAST_SHARE = 2.0 / 3;

  /** A unit without a shape has its id for a name. */
  public record Unit(String id, String name, List<Integer> shapes) {}

  public static UnitMatch of(MapShapes shapes, Collection<String> unitIds) {
    List<String> ids = unitIds.stream().sorted(Ids.ORDER).toList();
    List<String> best = bestSchemes(shapes, ids);
    List<Unit> units = new ArrayList<>();
    boolean disputed = false;
    for (String id : ids) {
      List<List<Integer>> readings =
          best.stream().map(scheme -> shapes.shapes(scheme, id)).distinct().toList();
      disputed |= readings.size() > 1;
      List<Integer> matched = readings.size() == 1 ? readings.get(0) : List.of();
      units.add(
          new Unit(
              id,
              matched.isEmpty() ? id : requireNonNullElse(shapes.name(matched.get(0)), id),
              matched));
    }
    return new UnitMatch(best.isEmpty() ? null : best.get(0), disputed ? best : List.of(), units);
  }

  private static List<String> bestSchemes(MapShapes shapes, List<String> ids) {
    NavigableMap<Long, List<String>> byMatches = new TreeMap<>();
    for (String scheme : shapes.schemes()) {
      long matches = ids.stream().filter(id -> !shapes.shapes(scheme, id).isEmpty()).count();
      byMatches.computeIfAbsent(matches, unused -> new ArrayList<>()).add(scheme);
    }
    Map.Entry<Long, List<String>> most = byMatches.lastEntry();
    double needed = Math.max(1, shapes.isGuess() ? LEAST_SHARE * ids.size() : 0);
    return most == null || most.getKey() < needed ? List.of() : most.getValue();
  }
}
