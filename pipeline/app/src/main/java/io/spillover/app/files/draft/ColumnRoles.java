package io.spillover.app.files.draft;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Guesses from names and cells which columns hold the units, the time and the id. */
final class ColumnRoles {
  /** Names of a dyad's two sides, the likeliest first. */
  private static final List<List<String>> SIDES =
      Stream.of(
              "source target",
              "origin destination",
              "exporter importer",
              "reporter partner",
              "sender receiver",
              "iso3?_o iso3?_d",
              "ccode_?1 ccode_?2",
              "state_?1(no)? state_?2(no)?",
              "state_?a state_?b",
              "ccode_?a ccode_?b",
              "(country|iso3?|unit|importer)_?(1|a|i) (country|iso3?|unit|importer)_?(2|b|j)",
              "from to")
          .map(pair -> List.of(pair.split(" ", 2)))
          .toList();

  private static final List<String> UNITS =
      List.of(
          "unit",
          "iso_?[23]?c?",
          "ccode|gwno|gwcode|fips|geoid",
          "country_(id|code).*",
          "country.*",
          "state(abb)?|stabb|region|district|county|name");
  private static final String START = "(st|strt|start|begin|first)_?";
  private static final String END = "(end|last)_?";

  private final List<ColumnProfile> columns;
  private final List<ColumnProfile> time;
  private final List<ColumnProfile> end;
  private final List<ColumnProfile> cell;
  private final Optional<ColumnProfile> id;

  ColumnRoles(List<ColumnProfile> columns) {
    this.columns = columns;
    id = named("id|event_?id.*|record_?id").filter(ColumnProfile::isUnique);
    List<ColumnProfile> start = date(START);
    // A row that has a year of its own is one of a spell's years already.
    boolean spells =
        id.isEmpty() && !start.isEmpty() && !date(END).isEmpty() && named("year").isEmpty();
    end = spells ? date(END) : List.of();
    time = spells ? start : timeColumns();
    cell = sides().or(() -> unit().map(List::of)).orElse(List.of());
  }

  /** The unit, or the source and the target; none if no column is left for them. */
  List<ColumnProfile> cell() {
    return cell;
  }

  /** A date, or its year, month and day; for spells, their start. */
  List<ColumnProfile> time() {
    return time;
  }

  List<ColumnProfile> end() {
    return end;
  }

  Optional<ColumnProfile> id() {
    return id.filter(column -> !cell.contains(column));
  }

  /** The columns of numbers that have no other role and are no codes. */
  List<ColumnProfile> values() {
    return columns.stream()
        .filter(column -> column.isNumeric() && !isTaken(column) && !cell.contains(column))
        .filter(
            column ->
                !column.isNamed(
                    "(.*_)?(id|gid|code|version|year|dyad|ccode\\d?)|gwno.?|dispnum|disno|dyindex|("
                        + START
                        + "|"
                        + END
                        + ")(year|yr|mo?n?th|mon|day)"))
        .toList();
  }

  private List<ColumnProfile> timeColumns() {
    Optional<ColumnProfile> dated =
        Stream.of("(event_)?date|time|period|date_start|start_date", "(?!source).*")
            .flatMap(
                name ->
                    columns.stream()
                        .filter(
                            column ->
                                column.isNamed(name)
                                    && !column.isNumeric()
                                    && column.precision().isPresent()))
            .findFirst();
    return dated
        .map(List::of)
        .or(
            () ->
                Stream.of(parts("i?"), parts(START)).filter(found -> !found.isEmpty()).findFirst())
        .orElseGet(
            () ->
                columns.stream()
                    .filter(column -> column.precision().isPresent())
                    .limit(1)
                    .toList());
  }

  private List<ColumnProfile> date(String prefix) {
    List<ColumnProfile> parts = parts(prefix);
    return parts.isEmpty()
        ? named(prefix + "(date)?|date_" + prefix).filter(column -> mayHoldTimes(column)).stream()
            .toList()
        : parts;
  }

  private static boolean mayHoldTimes(ColumnProfile column) {
    return column.precision().isPresent() || column.isNumeric();
  }

  private List<ColumnProfile> parts(String prefix) {
    return Stream.of("(year|yr)", "(month|mnth|mon)", "day")
        .map(part -> named(prefix + part))
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow)
        .toList();
  }

  private Optional<List<ColumnProfile>> sides() {
    return SIDES.stream()
        .map(
            pair ->
                pair.stream()
                    .flatMap(side -> named(side).stream())
                    .filter(column -> !isTaken(column))
                    .toList())
        .filter(found -> found.size() == 2)
        .findFirst();
  }

  private Optional<ColumnProfile> unit() {
    List<ColumnProfile> free = columns.stream().filter(column -> !isTaken(column)).toList();
    return UNITS.stream()
        .flatMap(name -> named(name).stream())
        .findFirst()
        .or(() -> free.stream().filter(column -> !column.isNumeric()).findFirst())
        .or(() -> id)
        .or(() -> free.stream().findFirst());
  }

  private boolean isTaken(ColumnProfile column) {
    return time.contains(column) || end.contains(column) || id.equals(Optional.of(column));
  }

  private Optional<ColumnProfile> named(String pattern) {
    return columns.stream().filter(column -> column.isNamed(pattern)).findFirst();
  }
}
