package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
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
              "(source|origin|exporter|reporter)_?(iso3?|code|country|id)"
                  + " (target|destination|dest|importer|partner)_?(iso3?|code|country|id)",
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

  private static final String AREA =
      "(admin|adm|nuts)_?\\d.*|(state|province|region|district|county|municipality|city)(_?(id|code|name|abb))?|stabb";

  private static final List<String> UNITS =
      List.of(
          "unit",
          "iso_?a?[23]?c?|iso_code|cca3",
          "ccode|gwno|gwcode|fips|geoid|gid|priogrid_gid",
          "country_?(id|code|iso).*",
          "country.*|economy|entity|geo|ref_area|area|location",
          AREA,
          "name");

  private static final Pattern UNIT_OF_MEASURE =
      Pattern.compile(
          "(?i)%|(persons?|people|number|nr|per"
              + " ?cent(age)?|index|usd|eur|euros?|dollars?|tonnes?|kg|thousands?|millions?|ths|mio)\\b.*");

  static final String EVENT_ID = "event_?id.*|record_?id";

  private static final String START = "(st|strt|start|begin|first)_?";
  private static final String END = "(end|last)_?";

  private final TableProfile table;
  private final List<ColumnProfile> columns;
  private final List<ColumnProfile> time;
  private final List<ColumnProfile> end;
  private final List<ColumnProfile> cell;
  private final Optional<ColumnProfile> id;
  private final Optional<ColumnProfile> version;

  ColumnRoles(TableProfile table) {
    this.table = table;
    columns = table.columns();
    Optional<ColumnProfile> revision =
        named("version|revision|updated(_at)?")
            .filter(column -> column.blanks() == 0 && column.mostly(cell -> cell.matches("\\d+")));
    id =
        named(EVENT_ID + "|id")
            .filter(
                column ->
                    column.isUnique()
                        || (revision.isPresent()
                            && table.distinct(List.of(column, revision.get())) == table.sampled()));
    version = id.flatMap(unused -> revision);
    List<ColumnProfile> start = date(START);
    // A row that has a year of its own is one of a spell's years already.
    boolean spells =
        id.isEmpty() && !start.isEmpty() && !date(END).isEmpty() && named("year").isEmpty();
    boolean wide = table.periods() != null;
    end = spells && !wide ? date(END) : List.of();
    time = wide ? List.of() : spells ? start : timeColumns();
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

  /** The column that orders the rows of one id. */
  Optional<ColumnProfile> version() {
    return id().flatMap(unused -> version);
  }

  /** The columns of numbers that have no other role and are no codes. */
  List<ColumnProfile> values() {
    return free()
        .filter(column -> column.isNumeric() && !isCode(column) && column.degrees().getCount() == 0)
        .toList();
  }

  /** The columns that could break a cell down, codes before names. */
  List<ColumnProfile> categories() {
    return free()
        .filter(column -> !column.isNumeric() || isCode(column))
        .filter(column -> column.levels().size() > 1)
        .filter(column -> isArea(column) || column.levels().size() <= Math.max(3, table.rows() / 2))
        .sorted(Comparator.comparing(column -> !column.isNamed(".*(code|id)")))
        .toList();
  }

  /**
   * Gives a reading its unit or dyad. A dimension that divides the unit into smaller areas becomes
   * the unit.
   *
   * @return the other dimensions
   */
  List<ColumnProfile> addCell(Reading reading, List<ColumnProfile> dimensions) {
    List<ColumnProfile> areas =
        cell.size() == 1 ? dimensions.stream().filter(ColumnRoles::isArea).toList() : List.of();
    if (areas.isEmpty()) {
      cell.forEach(reading::side);
      if (cell.size() == 1 && UNITS.stream().noneMatch(cell.get(0)::isNamed)) {
        reading.guessUnit();
      }
      return dimensions;
    }
    // Names of small areas repeat among the larger ones, which then become part of the id.
    List<ColumnProfile> parts = new ArrayList<>(areas);
    Collections.reverse(parts);
    if (!table.determines(areas, cell.get(0))) {
      parts.add(0, cell.get(0));
    }
    reading.side(areas.get(0)).sides().set(0, parts);
    return dimensions.stream().filter(column -> !areas.contains(column)).toList();
  }

  /** Its latitude and longitude, if it has both. */
  static Optional<Reading.Point> point(TableProfile table) {
    return Stream.of("", "\\w+_")
        .flatMap(
            prefix ->
                table.named(prefix + "(lat|latitude)").stream()
                    .flatMap(
                        latitude ->
                            table.named(prefix + "(lon|lng|long|longitude)").stream()
                                .map(
                                    longitude ->
                                        new Reading.Point(latitude, longitude, new FlowMap(), ""))))
        .filter(point -> point.latitude().isNumeric() && point.longitude().isNumeric())
        .findFirst();
  }

  static boolean isArea(ColumnProfile column) {
    return column.isNamed(AREA);
  }

  private Stream<ColumnProfile> free() {
    return columns.stream().filter(column -> !isTaken(column) && !cell.contains(column));
  }

  private static boolean isCode(ColumnProfile column) {
    return column.isLabelled()
        || column.isNamed(
            "(.*_)?(id|gid|type|version|year|dyad|fips|geoid|ccode\\d?)|.*code|type_.*|gwno.?|dispnum|disno|dyindex|month|quarter|week|day|sex|("
                + START
                + "|"
                + END
                + ")(year|yr|mo?n?th|mon|day)")
        || (column.isNamed("column1") && column.isUnique());
  }

  private List<ColumnProfile> timeColumns() {
    Optional<ColumnProfile> dated =
        Stream.of(
                "(event_)?date|time|period|date_start|start_date",
                "(?!source|last_|.*(update|publish|access)).*")
            .flatMap(
                name ->
                    columns.stream()
                        .filter(
                            column ->
                                column.isNamed(name)
                                    && (!column.isNumeric() || column.isNamed("(event_)?date"))
                                    && TimeColumns.holdsTimes(column)))
            .findFirst();
    return dated
        .map(List::of)
        .or(
            () ->
                Stream.of(parts("i?"), parts(START)).filter(found -> !found.isEmpty()).findFirst())
        .orElseGet(
            () ->
                columns.stream()
                    .filter(
                        column ->
                            !column.isNamed(".*(update|publish|access).*")
                                && TimeColumns.holdsTimes(column))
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
    return TimeColumns.holdsTimes(column) || column.isNumeric();
  }

  private List<ColumnProfile> parts(String prefix) {
    return Stream.of("(year|yr)", "(month|mnth|mon)", "day")
        .map(part -> named(prefix + part).filter(column -> !column.levels().isEmpty()))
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

  /** A column with a single level is the last choice; with a point, only a named one will do. */
  private Optional<ColumnProfile> unit() {
    List<ColumnProfile> free =
        columns.stream()
            .filter(column -> !isTaken(column) && !column.levels().isEmpty())
            .filter(
                column ->
                    !column.isNamed("unit") || !column.mostly(UNIT_OF_MEASURE.asMatchPredicate()))
            .toList();
    Stream<ColumnProfile> named =
        UNITS.stream()
            .flatMap(name -> free.stream().filter(column -> column.isNamed(name)))
            .filter(
                column ->
                    !column.isNamed("area|location|region")
                        || column.mostly(cell -> !cell.matches(".*\\d[.,]\\d.*")));
    Stream<ColumnProfile> others =
        point(table).isPresent() && !time.isEmpty()
            ? Stream.empty()
            : Stream.of(free.stream().filter(column -> !column.isNumeric()), id.stream())
                .flatMap(stream -> stream);
    List<ColumnProfile> likely = named.toList();
    List<ColumnProfile> candidates = likely.isEmpty() ? others.toList() : likely;
    return candidates.stream()
        .filter(column -> column.levels().size() > 1)
        .findFirst()
        .or(() -> candidates.stream().findFirst())
        .or(() -> free.stream().filter(column -> point(table).isEmpty()).findFirst());
  }

  private boolean isTaken(ColumnProfile column) {
    return time.contains(column)
        || end.contains(column)
        || id.equals(Optional.of(column))
        || version.equals(Optional.of(column));
  }

  private Optional<ColumnProfile> named(String pattern) {
    return table.named(pattern);
  }
}
