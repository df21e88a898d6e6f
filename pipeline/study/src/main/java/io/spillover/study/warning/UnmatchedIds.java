package io.spillover.study.warning;

import io.spillover.spatial.Rows;
import io.spillover.study.Words;
import io.spillover.study.result.Warning;
import io.spillover.study.series.Series;
import io.spillover.study.table.Table;
import io.spillover.study.table.UnitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Compares the ids of one series' table with the study's units, or with another series' ids. */
final class UnmatchedIds {
  /** So many of the unmatched ids are searched for a probable match. */
  private static final int SEARCHED = 50;

  private static final int FEWEST_TO_TELL_A_FORM = 3;

  private final Series series;
  private final Table table;
  private final UnitSet known;

  /** The table's ids that are not known, those that hold the most first. */
  private final List<String> extra;

  private final double[] held;

  /** How fully a series' tables name the units that exist. */
  enum Coverage {
    /** Only those where something happened. An id that matches nothing loses its events. */
    EVENTS,
    /** All that have a value. */
    UNITS,
    /** All but the islands. */
    LINKS;

    static Coverage of(Series series) {
      if (series.shape().dyadic()) {
        return series.kind() == Series.Kind.SUM ? EVENTS : LINKS;
      }
      return series.kind() == Series.Kind.SUM || series.absentIsZero() ? EVENTS : UNITS;
    }
  }

  UnmatchedIds(Series series, Table table, UnitSet known) {
    this.series = series;
    this.table = table;
    this.known = known;
    List<String> ids = table.rows().units();
    int[] unknown =
        IntStream.range(0, ids.size()).filter(id -> !known.contains(ids.get(id))).toArray();
    held =
        unknown.length > 0 && Coverage.of(series) == Coverage.EVENTS
            ? heldById(table)
            : new double[ids.size()];
    extra =
        IntStream.of(unknown)
            .boxed()
            .sorted(Comparator.comparingDouble(id -> -held[id]))
            .map(ids::get)
            .toList();
  }

  /** A table may cover more than the study, so ids outside {@code units} alone are no mistake. */
  Optional<Warning> againstUnits(boolean listed) {
    boolean suspect =
        !extra.isEmpty()
            && switch (Coverage.of(series)) {
              case EVENTS -> losesEvents() || hasProbableMatch();
              case UNITS ->
                  (listed ? uncovered() > 0 : 2 * uncovered() > known.size()) || hasProbableMatch();
              case LINKS -> 2 * uncovered() > known.size() || hasProbableMatch();
            };
    return suspect ? Optional.of(warning("'units'")) : Optional.empty();
  }

  /**
   * That one series covers fewer units is ordinary; that each has ids the other lacks is not.
   *
   * @param joined whether a model reads both, and so loses the events of a unit that the other
   *     lacks
   */
  Optional<Warning> against(Series other, boolean joined) {
    if (extra.isEmpty() || known.size() == 0) {
      return Optional.empty();
    }
    Coverage own = Coverage.of(series);
    boolean suspect =
        switch (Coverage.of(other)) {
          case EVENTS -> own == Coverage.EVENTS && isOfAnotherForm();
          case UNITS ->
              own == Coverage.EVENTS
                  ? (losesEvents() && (joined || uncovered() > 0)) || hasProbableMatch()
                  : uncovered() > 0;
          case LINKS ->
              own == Coverage.UNITS ? uncovered() > 0 : isOfAnotherForm() || hasProbableMatch();
        };
    return suspect ? Optional.of(warning("series '" + other.name() + "'")) : Optional.empty();
  }

  /** How many of the known ids the table lacks. */
  private int uncovered() {
    return known.size() - (table.ids().size() - extra.size());
  }

  private boolean losesEvents() {
    return held[table.ids().positionsOf(extra.subList(0, 1))[0]] > 0;
  }

  private boolean hasProbableMatch() {
    boolean events = Coverage.of(series) == Coverage.EVENTS;
    return (events || uncovered() > 0)
        && extra.stream()
            .limit(SEARCHED)
            .anyMatch(
                id ->
                    known
                        .spellings()
                        .probable(id, match -> events || isUncovered(match))
                        .isPresent());
  }

  private boolean isUncovered(String id) {
    return !table.ids().contains(id);
  }

  /** Names against codes, say. */
  private boolean isOfAnotherForm() {
    return Math.min(extra.size(), known.size()) >= FEWEST_TO_TELL_A_FORM
        && Collections.disjoint(forms(table.ids()), forms(known));
  }

  /** 0 for a number, the length for a code in capitals, −1 for a name. */
  private static Set<Integer> forms(UnitSet ids) {
    return ids.units().stream()
        .map(
            id ->
                id.chars().allMatch(Character::isDigit)
                    ? 0
                    : id.length() <= 3 && id.chars().allMatch(Character::isUpperCase)
                        ? id.length()
                        : -1)
        .collect(Collectors.toSet());
  }

  private Warning warning(String among) {
    String ids =
        "Series '%s' has %s that %s lacks"
            .formatted(series.name(), Words.part(extra.size(), table.ids().size(), "id"), among);
    String examples = ": " + Words.few(extra, this::withMatch) + ".";
    String remedy = " Spell them alike, map them with 'recode', or leave them out with 'where'.";
    if (series.kind() != Series.Kind.SUM) {
      List<String> lacking = known.units().stream().filter(this::isUncovered).toList();
      String converse =
          lacking.isEmpty() || Coverage.of(series) == Coverage.EVENTS
              ? ""
              : " It has no record for " + Words.few(lacking, Words::quote) + ".";
      return new Warning(
          Warning.Code.UNMATCHED_UNITS,
          extra.size(),
          table.ids().size(),
          ids + examples + converse + remedy);
    }
    Rows cells = table.rows();
    int[] position = known.positionsOf(cells.units());
    double lost =
        IntStream.range(0, cells.size())
            .filter(cell -> position[cells.source(cell)] < 0 || position[cells.target(cell)] < 0)
            .mapToDouble(cell -> size(table, cell))
            .sum();
    double total = IntStream.range(0, cells.size()).mapToDouble(cell -> size(table, cell)).sum();
    return new Warning(
        Warning.Code.UNMATCHED_UNITS,
        Math.round(lost),
        Math.round(total),
        ids
            + (lost > 0 ? ", which hold " + Words.share(lost, total) + " of its total" : "")
            + examples
            + remedy);
  }

  /** Events may come under both spellings, so any known id can be their match. */
  private String withMatch(String id) {
    return Words.quote(id)
        + known
            .spellings()
            .possible(id, this::isUncovered)
            .or(() -> known.spellings().probable(id, any -> true))
            .map(match -> " (is it " + Words.quote(match) + "?)")
            .orElse("");
  }

  private static double[] heldById(Table table) {
    Rows cells = table.rows();
    double[] held = new double[cells.units().size()];
    for (int cell = 0; cell < cells.size(); cell++) {
      held[cells.source(cell)] += size(table, cell);
      held[cells.target(cell)] += size(table, cell);
    }
    return held;
  }

  private static double size(Table table, int cell) {
    double value = table.values()[cell];
    return Double.isNaN(value) ? 0 : Math.abs(value);
  }
}
