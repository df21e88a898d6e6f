package io.spillover.app.weights;

import io.spillover.study.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Reads GAL: for each unit, a line with its id and a count, and a line of that many neighbours. */
final class GalFile {
  private record Entry(long line, String unit, List<String> neighbours) {}

  private GalFile() {}

  static Stream<Link> read(LinkInput input, RecordNumbers recordNumbers) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    int stated;
    try (TokenFile file = new TokenFile(input)) {
      stated = file.header();
      for (List<String> tokens = file.next(); !tokens.isEmpty(); tokens = file.next()) {
        Entry entry = entry(file, tokens);
        Entry earlier = entries.put(entry.unit(), entry);
        if (earlier != null) {
          throw input.error(
              entry.line(),
              "the unit %s is also on line %s; list each once"
                  .formatted(Words.quote(entry.unit()), earlier.line()));
        }
      }
    }
    if (entries.size() != stated) {
      throw input.error(
          "lists %s and its header says %s; get the whole file, or correct the header"
              .formatted(Words.count(entries.size(), "unit"), stated));
    }
    for (Entry entry : entries.values()) {
      for (String neighbour : entry.neighbours()) {
        if (!entries.containsKey(neighbour)) {
          throw input.error(
              entry.line(),
              "the neighbour "
                  + Words.quote(neighbour)
                  + " is none of the file's units; correct its id");
        }
      }
    }
    UnaryOperator<String> id = recordNumbers.ids(entries.keySet(), stated);
    return entries.values().stream()
        .flatMap(
            entry -> {
              String unit = id.apply(entry.unit());
              return entry.neighbours().isEmpty()
                  ? Stream.of(Link.island(entry.line(), unit))
                  : entry.neighbours().stream()
                      .map(other -> new Link(entry.line(), unit, id.apply(other), 1));
            });
  }

  private static Entry entry(TokenFile file, List<String> tokens) {
    int count = tokens.size() == 2 ? TokenFile.count(tokens.get(1)) : -1;
    if (count < 0) {
      throw file.unexpected(
          tokens,
          "not a unit's id and its number of neighbours; correct this line or the count before it,"
              + " and put an id that has spaces in quotes");
    }
    long line = file.line();
    String unit = file.unit(tokens.get(0));
    List<String> neighbours = count == 0 ? List.of() : file.next();
    if (neighbours.size() != count) {
      throw file.unexpected(
          neighbours,
          "not the %s of %s; correct the count or the list"
              .formatted(Words.count(count, "neighbour"), Words.quote(unit)));
    }
    return new Entry(line, unit, neighbours.stream().map(file::unit).distinct().toList());
  }
}
