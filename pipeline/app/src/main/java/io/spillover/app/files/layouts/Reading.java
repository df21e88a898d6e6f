package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.Frequency;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a table becomes series about the same units or dyads. A {@link Layout} fills it in. */
public final class Reading {
  private static final Pattern CODE_FOR_UNKNOWN = Pattern.compile("-(9+|88|77|66)(\\.0+)?");

  /**
   * The columns that place a row.
   *
   * @param precise the conditions under which a point means more than its country
   * @param vague says what those conditions leave out; empty if nothing
   */
  public record Point(
      ColumnProfile latitude, ColumnProfile longitude, FlowMap precise, String vague) {}

  private final TableProfile table;
  private final String description;
  private final List<List<ColumnProfile>> sides = new ArrayList<>();
  private final FlowMap keys = new FlowMap();
  private final FlowMap where = new FlowMap();
  private final Map<ColumnProfile, Set<String>> excluded = new LinkedHashMap<>();
  private final List<Measure> measures = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();
  private Frequency period = Frequency.ALL;
  private List<ColumnProfile> time = List.of();
  private boolean daily;
  private boolean undirected;
  private boolean unitGuessed;
  private @Nullable Point point;

  /** {@code description} goes on from "read as". */
  Reading(TableProfile table, String description) {
    this.table = table;
    this.description = description;
  }

  public TableProfile table() {
    return table;
  }

  public String description() {
    return description;
  }

  /** The columns of the unit, or of the source and of the target; none if there is only a point. */
  public List<List<ColumnProfile>> sides() {
    return sides;
  }

  public Shape shape() {
    if (sides.size() < 2) {
      return Shape.UNIT;
    }
    return undirected ? Shape.UNDIRECTED : Shape.DIRECTED;
  }

  /** The keys of all its series, beside those of files, units and conditions. */
  public FlowMap keys() {
    return keys;
  }

  /**
   * The conditions of all its series; without those on units if they are {@code placed} by point.
   */
  public FlowMap where(boolean placed) {
    FlowMap all = new FlowMap().putAll(where);
    excluded.forEach(
        (column, levels) -> {
          if (!placed || sides.stream().noneMatch(side -> side.contains(column))) {
            all.put(column.name(), new FlowMap().putList("not", levels));
          }
        });
    return all;
  }

  /** The levels of a column that no condition excludes. */
  public List<String> kept(ColumnProfile column) {
    return column.levels(level -> !excluded.getOrDefault(column, Set.of()).contains(level));
  }

  public List<Measure> measures() {
    return measures;
  }

  /** What was guessed or left out, each with what to do if that is wrong. */
  public List<String> doubts() {
    return doubts;
  }

  /** Whether the column of its units has no usual name for one. */
  public boolean unitGuessed() {
    return unitGuessed;
  }

  /** The column of its times, or those of their year, month and day. */
  public List<ColumnProfile> time() {
    return time;
  }

  /** The period that suits its series. */
  public Frequency period() {
    return period;
  }

  /** Whether its rows are events with a day, which any period can gather. */
  public boolean daily() {
    return daily;
  }

  public Optional<Point> point() {
    return Optional.ofNullable(point);
  }

  /** Takes a side from a column, without the rows in which that is empty or a total. */
  Reading side(ColumnProfile column) {
    sides.add(List.of(column));
    if (column.blanks() > 0) {
      exclude(column, List.of(""));
      doubt(
          "leaves out %s without a %s"
              .formatted(
                  Words.part(column.blanks(), table.rows(), "row"), Words.quote(column.name())));
    }
    List<String> totals = Totals.amongUnits(column);
    if (!totals.isEmpty()) {
      exclude(column, totals);
      doubt(
          "leaves out what look like totals in %s: %s; take any that is a unit out of 'where'"
              .formatted(Words.quote(column.name()), Words.few(totals, Words::quote)));
    }
    return this;
  }

  void time(List<ColumnProfile> columns) {
    time = columns;
    keys.put("time", columns.stream().map(ColumnProfile::name).toList());
  }

  void guessUnit() {
    unitGuessed = true;
  }

  void undirected() {
    undirected = true;
  }

  void period(Frequency suited, boolean ofDailyEvents) {
    period = suited;
    daily = ofDailyEvents;
  }

  void point(Point columns) {
    point = columns;
  }

  void require(ColumnProfile column, Collection<String> levels) {
    where.put(column.name(), levels);
  }

  void exclude(ColumnProfile column, Collection<String> levels) {
    if (!levels.isEmpty()) {
      excluded.computeIfAbsent(column, unused -> new LinkedHashSet<>()).addAll(levels);
    }
  }

  /** The sentence goes on from the table's name. */
  void doubt(String sentence) {
    doubts.add("the draft of " + table.name() + " " + sentence);
  }

  /** A series of a column's values, which knows the column's signs and codes for a missing one. */
  Measure measure(String name, Series.Kind kind, ColumnProfile column) {
    Measure measure = Measure.of(name, kind);
    measure.keys().put("value", column.name());
    List<String> missing = new ArrayList<>(column.signsForMissing());
    List<String> codes = column.levels(CODE_FOR_UNKNOWN.asMatchPredicate());
    if (!codes.isEmpty() && column.levels(level -> ColumnProfile.number(level) < 0).equals(codes)) {
      missing.addAll(codes);
      doubt(
          "takes %s in %s for unknown, as no other value is negative; if it is a value, remove it from 'missing'"
              .formatted(Words.few(codes, code -> code), Words.quote(column.name())));
    }
    if (!missing.isEmpty()) {
      measure.keys().putList("missing", missing);
    }
    return measure;
  }
}
