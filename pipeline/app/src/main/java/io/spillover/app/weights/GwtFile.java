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

  static Stream<Tie> read(LinkInput input, Numbering numbering, boolean binary) {
    Map<Cell, Tie> ties = new LinkedHashMap<>();
    Map<String, String> units = new LinkedHashMap<>();
    int stated;
    try (WordFile file = new WordFile(input)) {
      stated = file.header();
      for (List<String> words = file.next(); !words.isEmpty(); words = file.next()) {
        if (words.size() != 3) {
          throw file.unexpected(
              words,
              "not a source, a target and a weight; give those three, and put an id that has spaces"
                  + " in quotes");
        }
        String source = units.computeIfAbsent(file.unit(words.get(0)), same -> same);
        String target = units.computeIfAbsent(file.unit(words.get(1)), same -> same);
        double value = value(input, file.line(), words.get(2));
        // A distance of 0 is a link too, but from a unit to itself it only names an island.
        add(
            input,
            ties,
            new Tie(file.line(), source, target, binary && !source.equals(target) ? 1 : value));
      }
    }
    if (units.size() > stated) {
      throw input.error(
          "names "
              + Words.count(units.size(), "unit")
              + " and its header says "
              + stated
              + "; correct the ids or the header");
    }
    UnaryOperator<String> id = numbering.ids(units.keySet(), stated);
    Set<String> linked = units.keySet().stream().map(id).collect(Collectors.toSet());
    return Stream.concat(
        ties.values().stream()
            .map(
                tie ->
                    new Tie(
                        tie.line(), id.apply(tie.source()), id.apply(tie.target()), tie.value())),
        numbering.units().stream()
            .filter(unit -> !linked.contains(unit))
            .map(unit -> Tie.island(1, unit)));
  }

  /** Programs write these files, so a point is a decimal point. */
  private static double value(LinkInput input, long line, String word) {
    double plain = Words.number(word);
    return Double.isFinite(plain) ? plain : input.number(line, word, () -> "as a weight");
  }

  private static void add(LinkInput input, Map<Cell, Tie> ties, Tie tie) {
    Tie same = ties.put(new Cell(tie.source(), tie.target()), tie);
    if (same != null && same.value() != tie.value()) {
      throw input.error(
          tie.line(),
          tie.source()
              + "→"
              + tie.target()
              + " has another weight on line "
              + same.line()
              + "; remove one");
    }
    Tie back = input.undirected() ? ties.get(new Cell(tie.target(), tie.source())) : null;
    if (back != null && back.value() != tie.value()) {
      throw input.asymmetry(tie, back.value());
    }
  }
}
