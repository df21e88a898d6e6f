package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of no known publisher, whose rows are spells, events, or the observations of a panel. */
final class LongLayout {
  /** Columns that say how many events a row stands for. */
  private static final String COUNT = "(n_|num_|number_of_|total_)?events|event_count|count|n";

  /** Columns whose sum over events means nothing. */
  private static final String NOT_ADDITIVE =
      "(.*_)?(pop|population|gdp|rate|ratio|pct|percent|share|index|score|mean|avg|average|median|price|age|level|hostility|hostlev|outcome|severity|intensity|magnitude|prec|precision|clarity|high|low)(_.*)?";

  private static final String SYMMETRIC = ".*(border|contig|adjacen|neighbo|dist|allian|allied).*";

  /** A panel has rows for at least this share of its cells and times. */
  private static final double DENSE = 0.6;

  /** A dimension has at most this many levels for each row that a cell has on average. */
  private static final double LEVELS_PER_ROW = 10;

  private LongLayout() {}

  static List<Reading> read(TableProfile table) {
    ColumnRoles roles = new ColumnRoles(table);
    if (roles.cell().isEmpty() && ColumnRoles.point(table).isEmpty()) {
      return List.of();
    }
    if (!roles.end().isEmpty()) {
      return List.of(spells(table, roles));
    }
    List<ColumnProfile> key = Stream.concat(roles.cell().stream(), roles.time().stream()).toList();
    List<ColumnProfile> dimensions = Breakdown.dimensions(table, key, roles.categories());
    Reading reading =
        isPanel(table, roles, key, dimensions)
            ? panel(table, roles, dimensions)
            : events(table, roles);
    if (roles.cell().size() == 2
        && table.sampled() > 1
        && !hasBothDirections(table, roles.cell())) {
      if (roles.values().stream().anyMatch(column -> column.isNamed(SYMMETRIC))
          || table.name().toLowerCase(Locale.ROOT).matches(SYMMETRIC)) {
        reading.undirected();
      } else {
        reading.doubt(
            "has directed dyads, yet no pair comes in both orders; if the order means nothing,"
                + " write 'shape: undirected'");
      }
    }
    return List.of(reading);
  }

  /** Whether each row is the one observation of its cell, time and categories. */
  private static boolean isPanel(
      TableProfile table,
      ColumnRoles roles,
      List<ColumnProfile> key,
      List<ColumnProfile> dimensions) {
    if (roles.cell().isEmpty()
        || roles.values().isEmpty()
        || table.has(ColumnRoles.EVENT_ID)
        || dimensions.stream().anyMatch(column -> namesCases(table, key, column))
        || table.distinct(Stream.concat(key.stream(), dimensions.stream()).toList())
            < table.sampled()) {
      return false;
    }
    boolean hasDays =
        !roles.time().isEmpty()
            && TimeColumns.precision(roles.time()) == Frequency.DAY
            && TimeColumns.spacing(roles.time()) == Frequency.DAY;
    if (!hasDays && (roles.id().isEmpty() || table.has("(obs_)?value"))) {
      return true;
    }
    return table.distinct(roles.cell()) > 1
        && isDense(table, roles)
        && (roles.id().isEmpty() || (!hasDays && dimensions.isEmpty()));
  }

  /** Whether a column has far more levels than a cell has rows, as the numbers of disputes do. */
  private static boolean namesCases(
      TableProfile table, List<ColumnProfile> key, ColumnProfile column) {
    return !ColumnRoles.isArea(column)
        && Totals.of(column).isEmpty()
        && table.distinct(List.of(column)) > LEVELS_PER_ROW * table.sampled() / table.distinct(key);
  }

  private static Reading panel(
      TableProfile table, ColumnRoles roles, List<ColumnProfile> dimensions) {
    Reading reading =
        new Reading(table, roles.time().isEmpty() ? "values that hold at all times" : "a panel");
    List<ColumnProfile> others = roles.addCell(reading, dimensions);
    TimeColumns.add(reading, roles.time(), false);
    Breakdown.add(
        reading,
        others,
        roles.values().stream()
            .map(column -> reading.measure(column.key(), Series.Kind.VALUE, column))
            .toList());
    if (dimensions.isEmpty() && !isDense(table, roles)) {
      roles.values().stream()
          .filter(column -> column.filled().allMatch(cell -> cell.matches("[1-9]\\d*")))
          .findFirst()
          .ifPresent(
              column ->
                  reading.doubt(
                      "takes a period without a row for unknown, though %s is never 0; if such a period had none, add 'absent: zero'"
                          .formatted(Words.quote(column.name()))));
    }
    return reading;
  }

  private static boolean isDense(TableProfile table, ColumnRoles roles) {
    return table.distinct(Stream.concat(roles.cell().stream(), roles.time().stream()).toList())
        >= DENSE * table.distinct(roles.cell()) * table.distinct(roles.time());
  }

  private static Reading events(TableProfile table, ColumnRoles roles) {
    Reading reading = new Reading(table, "events, whose rows add up");
    roles.addCell(reading, List.of());
    TimeColumns.add(reading, roles.time(), true);
    ColumnRoles.point(table).ifPresent(reading::point);
    roles.id().ifPresent(id -> reading.keys().put("id", id.name()));
    roles.version().ifPresent(version -> reading.keys().put("version", version.name()));
    table
        .named(ColumnRoles.EVENT_ID)
        .filter(unused -> roles.id().isEmpty())
        .ifPresent(
            id ->
                reading.doubt(
                    "counts every row, though %s repeats or is empty; if a later row corrects an earlier one, name that column as 'id'"
                        .formatted(Words.quote(id.name()))));
    if (roles.values().stream().noneMatch(column -> column.isNamed(COUNT))) {
      reading.measures().add(Measure.of("events", Series.Kind.SUM));
    }
    addSums(reading, roles);
    for (ColumnProfile category : roles.categories()) {
      List<String> totals = category.levels(level -> level.matches("(?i)(grand |sub-?)?totals?"));
      if (!totals.isEmpty() && category.levels().size() > totals.size()) {
        reading.exclude(category, totals);
        reading.doubt(
            "leaves out the rows whose %s is a total, and adds up the others"
                .formatted(Words.quote(category.name())));
      }
    }
    if (!roles.values().isEmpty()
        && (roles.time().isEmpty() || (roles.id().isEmpty() && !reading.daily()))) {
      reading.doubt(
          "adds up the rows of a unit%s, since no column tells them apart; if they are no events, %s"
              .formatted(
                  roles.time().isEmpty() ? "" : " and period",
                  roles.time().isEmpty() ? "name their 'time'" : "pick some with 'where'"));
    }
    return reading;
  }

  private static Reading spells(TableProfile table, ColumnRoles roles) {
    Reading reading =
        new Reading(table, "spells, each of which counts in every year that it touches");
    roles.addCell(reading, List.of());
    reading.keys().put("start", roles.time().stream().map(ColumnProfile::name).toList());
    reading.keys().put("end", roles.end().stream().map(ColumnProfile::name).toList());
    reading.period(Frequency.YEAR, false);
    reading.measures().add(Measure.of("spells", Series.Kind.SUM));
    // A spell's value, such as its deaths, would count again in each of its years.
    for (ColumnProfile column : roles.values()) {
      Measure sum = Measure.of(column.key(), Series.Kind.SUM).asDoubtful();
      sum.keys().put("value", column.name());
      reading.measures().add(sum);
    }
    return reading;
  }

  private static void addSums(Reading reading, ColumnRoles roles) {
    for (ColumnProfile column : roles.values()) {
      Measure sum = reading.measure(column.key(), Series.Kind.SUM, column);
      reading.measures().add(column.isNamed(NOT_ADDITIVE) ? sum.asDoubtful() : sum);
    }
  }

  private static boolean hasBothDirections(TableProfile table, List<ColumnProfile> sides) {
    Set<List<String>> pairs =
        IntStream.range(0, table.sampled())
            .mapToObj(row -> TableProfile.cells(sides, row))
            .collect(Collectors.toSet());
    return table.sampled() < table.rows()
        || pairs.stream()
            .anyMatch(
                pair ->
                    !pair.get(0).equals(pair.get(1))
                        && pairs.contains(List.of(pair.get(1), pair.get(0))));
  }
}
