package io.spillover.app.weights;

import io.spillover.study.Cell;
import io.spillover.study.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads GWT: for each link, a line with its source, its target and a value. */
final class GwtFile {
  private GwtFile() {}

  static Stream<Link> read(LinkInput input, RecordNumbers recordNumbers, boolean binary) {
    Map<Cell, Link> links = new LinkedHashMap<>();
    Map<String, String> units = new LinkedHashMap<>();
    int stated;
    try (TokenFile file = new TokenFile(input)) {
      stated = file.header();
      for (List<String> tokens = file.next(); !tokens.isEmpty(); tokens = file.next()) {
        if (tokens.size() != 3) {
          throw file.unexpected(
              tokens,
              "not a source, a target and a weight; give those three, and put an id that has spaces"
                  + " in quotes");
        }
        String source = units.computeIfAbsent(file.unit(tokens.get(0)), same -> same);
        String target = units.computeIfAbsent(file.unit(tokens.get(1)), same -> same);
        double value = value(input, file.line(), tokens.get(2));
        // A distance of 0 is a link too, but from a unit to itself it only names an island.
        add(
            input,
            links,
            new Link(file.line(), source, target, binary && !source.equals(target) ? 1 : value));
      }
    }
    if (units.size() > stated) {
      throw input.error(
          "names %s and its header says %s; correct the ids or the header"
              .formatted(Words.count(units.size(), "unit"), stated));
    }
    UnaryOperator<String> id = recordNumbers.ids(units.keySet(), stated);
    Set<String> linked = units.keySet().stream().map(id).collect(Collectors.toSet());
    return Stream.concat(
        links.values().stream()
            .map(
                link ->
                    new Link(
                        link.line(),
                        id.apply(link.source()),
                        id.apply(link.target()),
                        link.value())),
        recordNumbers.units().stream()
            .filter(unit -> !linked.contains(unit))
            .map(unit -> Link.island(1, unit)));
  }

  /** Programs write these files, so a point is a decimal point. */
  private static double value(LinkInput input, long line, String token) {
    double plain = Words.number(token);
    return Double.isFinite(plain) ? plain : input.number(line, token, () -> "as a weight");
  }

  private static void add(LinkInput input, Map<Cell, Link> links, Link link) {
    Link same = links.put(new Cell(link.source(), link.target()), link);
    if (same != null && same.value() != link.value()) {
      throw input.error(
          link.line(),
          "%s→%s has another weight on line %s; remove one"
              .formatted(link.source(), link.target(), same.line()));
    }
    Link back = input.undirected() ? links.get(new Cell(link.target(), link.source())) : null;
    if (back != null && back.value() != link.value()) {
      throw input.asymmetry(link, back.value());
    }
  }
}
