package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.series.IdTable.Code;
import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.LooseText;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Recodes a series' unit ids, and collects those that it could not. */
final class Recoder {
  private static final int MAX_REMEMBERED = 100_000;

  private final Recoding recoding;
  private final @Nullable IdTable table;
  private final Map<String, List<String>> pairsByKey = new HashMap<>();
  private final Set<String> known = new HashSet<>();

  /** How many rows each of the first unmatched ids has. */
  private final Map<String, Long> unmatched = new HashMap<>();

  private long unmatchedRows;

  private final Map<String, String> hints = new HashMap<>();

  Recoder(Recoding recoding, Terminal terminal) {
    this.recoding = recoding;
    if (recoding.lookup() != null) {
      table = new LookupTable(recoding, recoding.lookup(), terminal);
    } else {
      table = recoding.countries() == null ? null : new CountryTable(recoding.countries());
    }
    known.addAll(table == null ? Set.of() : table.ids());
    for (String id : recoding.ids().keySet()) {
      known.add(id);
      pairsByKey.computeIfAbsent(recoding.key(id), unused -> new ArrayList<>()).add(id);
    }
  }

  /** The rows that follow are those of another file, all of whose units {@code ids} gives. */
  void startFile(Supplier<Set<String>> ids) {
    if (table != null) {
      table.startFile(ids);
    }
  }

  Recoding.Unmatched policy() {
    return recoding.unmatched();
  }

  /**
   * The study's id at a time, or else the only one in that time's period; null if there is none.
   */
  @Nullable String recode(String id, @Nullable Long time, Frequency frequency) {
    List<Code> candidates = codes(id, time != null);
    for (Code code : candidates) {
      if (time != null && code.overlaps(time, time)) {
        return code.id();
      }
    }
    Frequency span = time == null ? Frequency.ALL : frequency;
    int period = span.periodOf(time == null ? 0 : time);
    List<String> near =
        candidates.stream()
            .filter(code -> code.overlaps(span.start(period), span.end(period) - 1))
            .map(Code::id)
            .distinct()
            .toList();
    return near.size() == 1 ? near.get(0) : null;
  }

  /** Counts a row by its ids that could not be recoded. */
  void noteUnmatched(Collection<String> ids) {
    // Pairs alone that keep other ids are a list of exceptions, which is meant to lack most.
    if (ids.isEmpty() || (table == null && policy() == Recoding.Unmatched.KEEP)) {
      return;
    }
    unmatchedRows++;
    for (String id : ids) {
      if (unmatched.size() < MAX_REMEMBERED || unmatched.containsKey(id)) {
        unmatched.merge(id, 1L, Long::sum);
      }
    }
  }

  /** Warns of the rows that were dropped, or kept under their own ids, of so many in all. */
  void warn(Series series, long rows, Terminal terminal) {
    if (unmatchedRows == 0 || policy() == Recoding.Unmatched.REJECT) {
      return;
    }
    List<String> ids =
        unmatched.keySet().stream()
            .sorted(
                Comparator.comparing((String id) -> -unmatched.getOrDefault(id, 0L))
                    .thenComparing(Ids.ORDER))
            .toList();
    terminal.warn(
        ("series '%s' %s %s, since the recoding '%s' has no match for %s: %s; add them under 'ids',"
                + " or leave them out with 'where'. 'validate' lists them all")
            .formatted(
                series.name(),
                policy() == Recoding.Unmatched.DROP ? "leaves out" : "keeps the file's own ids in",
                Words.part(unmatchedRows, rows, "row"),
                recoding.name(),
                Words.count(ids.size(), "id"),
                Words.few(ids, id -> Words.quote(id) + hint(id))));
  }

  /** Why an id was not recoded, and the remedy. */
  String problem(String id) {
    if (!codes(id, true).isEmpty()) {
      return "has no single id in the recoding '"
          + recoding.name()
          + "' at this time; correct the dates of its rows there";
    }
    // Comparing costs as much as the table is long, so a file of wrong codes gets few suggestions.
    String hint =
        hints.size() < 200 ? hints.computeIfAbsent(id, this::hint) : hints.getOrDefault(id, "");
    return "is not in the recoding '"
        + recoding.name()
        + "'"
        + hint
        + (recoding.equals(Recoding.COUNTRIES)
            ? "; leave it out with 'where', or define a recoding with 'countries: {to: iso3}', and"
                + " 'ids' or 'unmatched: drop'"
            : "; add it there, or set 'unmatched' to keep or drop");
  }

  UnmatchedUnits unmatched(Series series) {
    return new UnmatchedUnits(
        series.name(),
        "the recoding '" + recoding.name() + "' (" + Words.of(policy()) + ")",
        unmatched.keySet().stream().sorted(Ids.ORDER).toList(),
        known);
  }

  /** A pair that has just this spelling comes first, then the other pairs, then the table. */
  private List<Code> codes(String id, boolean dated) {
    String paired = recoding.ids().get(id);
    if (paired != null) {
      return List.of(Code.always(paired));
    }
    List<String> pairs =
        pairsByKey.isEmpty() ? List.of() : pairsByKey.getOrDefault(recoding.key(id), List.of());
    List<String> meanings = pairs.stream().map(recoding.ids()::get).distinct().toList();
    if (meanings.size() > 1) {
      throw new UserError(
          "%s.ids: under 'match: loose', %s could be any of %s; add a pair for just that spelling"
              .formatted(recoding.place(), Words.quote(id), Words.few(pairs, Words::quote)));
    }
    return !meanings.isEmpty()
        ? List.of(Code.always(meanings.get(0)))
        : table == null ? List.of() : table.codes(id, dated);
  }

  /** What is known of an id without a match, in brackets; perhaps nothing. */
  private String hint(String id) {
    String problem = table == null ? "" : table.problem(id);
    return problem.isEmpty() ? LooseText.suggestion(id, known) : " (it " + problem + ")";
  }
}
