package io.spillover.app.files.series;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Phrases;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.AmbiguousCellException;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.app.files.cells.TimeReader;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.files.formats.TableFile;
import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A recoding's table, read and checked. It collects the ids that it could not recode. */
final class Recoder {
  private static final int MAX_REMEMBERED = 100_000;

  private final Recoding recoding;
  private final Map<String, List<Code>> codes = new HashMap<>();

  /** How many rows each of the first unmatched ids has. */
  private final Map<String, Long> unmatched = new HashMap<>();

  private long unmatchedRows;

  /** For ids that the table gives two meanings at one time, the error if a file uses them. */
  private final Map<String, String> conflicts = new HashMap<>();

  private final Map<String, String> problems = new HashMap<>();

  /** An id of the study, and the instants between which it is meant. */
  private record Code(String id, long first, long last, long line) {
    boolean overlaps(long from, long to) {
      return first <= to && from <= last;
    }
  }

  Recoder(Recoding recoding, Terminal terminal) {
    this.recoding = recoding;
    if (recoding.lookup() != null) {
      load(recoding.lookup(), terminal);
    }
    recoding
        .ids()
        .forEach(
            (from, to) ->
                codes.put(from, List.of(new Code(to, Long.MIN_VALUE, Long.MAX_VALUE, 0))));
  }

  Recoding.Unmatched policy() {
    return recoding.unmatched();
  }

  /**
   * The study's id at a time, or else the only one in that time's period; null if there is none.
   */
  @Nullable String recode(String id, @Nullable Long time, Frequency frequency) {
    if (conflicts.containsKey(id)) {
      throw new UserError(conflicts.get(id));
    }
    List<Code> candidates = codes.getOrDefault(id, List.of());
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
    if (near.size() == 1) {
      return near.get(0);
    }
    return null;
  }

  /** Counts a row by its ids that could not be recoded. */
  void noteUnmatched(Collection<String> ids) {
    // Pairs alone that keep other ids are a list of exceptions, which is meant to lack most.
    if (ids.isEmpty() || (recoding.lookup() == null && policy() == Recoding.Unmatched.KEEP)) {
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
                Phrases.share(unmatchedRows, rows, "row"),
                recoding.name(),
                Words.count(ids.size(), "id"),
                Phrases.some(ids, id -> Words.quote(id) + suggestion(id))));
  }

  /** Why an id was not recoded, and the remedy. */
  String problem(String id) {
    if (codes.containsKey(id)) {
      return "has no single id in the recoding '"
          + recoding.name()
          + "' at this time; correct the dates of its rows there";
    }
    // Comparing costs as much as the table is long, so a file of wrong codes gets few suggestions.
    String likely =
        problems.size() < 200
            ? problems.computeIfAbsent(id, this::suggestion)
            : problems.getOrDefault(id, "");
    return "is not in the recoding '"
        + recoding.name()
        + "'"
        + likely
        + "; add it there, or set 'unmatched' to keep or drop";
  }

  UnmatchedUnits unmatched(Series series) {
    return new UnmatchedUnits(
        series.name(),
        "the recoding '" + recoding.name() + "' (" + Words.of(policy()) + ")",
        unmatched.keySet().stream().sorted(Ids.ORDER).toList(),
        Set.copyOf(codes.keySet()));
  }

  private String suggestion(String id) {
    return Ids.likely(id, codes.keySet()).stream()
        .findFirst()
        .map(match -> " (is it " + Words.quote(match) + "?)")
        .orElse("");
  }

  private void load(Recoding.Lookup lookup, Terminal terminal) {
    try (TableFile table =
        new TableFile(
            lookup.file(),
            lookup.format(),
            List.of(lookup.from(), lookup.to()),
            recoding.place() + ".file")) {
      Field from = field(table, "from", lookup.from());
      Field to = field(table, "to", lookup.to());
      Field start = field(table, "start", lookup.start());
      Field end = field(table, "end", lookup.end());
      TimeReader times =
          new TimeReader(
              lookup.format(),
              Set.of("NA", ".")::contains,
              table.scan().flatMap(cells -> Stream.of(start.cell(cells), end.cell(cells))));
      for (Rows.Row row = table.next(); row != null; row = table.next()) {
        if (row.cells().stream().skip(table.header().size()).anyMatch(cell -> !cell.isEmpty())) {
          throw new UserError(
              ("%s: the row has more cells than the header; put text that has the"
                      + " separator in quotes")
                  .formatted(table.place(row.line())));
        }
        String old = Ids.normalize(from.cell(row.cells()));
        String id = Ids.normalize(to.cell(row.cells()));
        if (!old.isEmpty() && !id.isEmpty() && !recoding.ids().containsKey(old)) {
          ParsedTime first = date(table, row, start, times);
          ParsedTime last = date(table, row, end, times);
          add(
              table,
              old,
              new Code(
                  id,
                  first == null ? Long.MIN_VALUE : first.first(),
                  last == null ? Long.MAX_VALUE : last.last(),
                  row.line()));
        }
      }
      table.warnOfEncoding(terminal);
      warnOfNaCodes(table, terminal);
    }
  }

  private void add(TableFile table, String old, Code code) {
    List<Code> others = codes.computeIfAbsent(old, unused -> new ArrayList<>(1));
    for (Code other : others) {
      if (!other.id().equals(code.id()) && other.overlaps(code.first(), code.last())) {
        conflicts.putIfAbsent(
            old,
            "%s: %s becomes %s here and %s on line %d; remove one, tell them apart with 'start' and 'end', or settle it under 'ids'"
                .formatted(
                    table.place(code.line()),
                    Words.quote(old),
                    Words.quote(code.id()),
                    Words.quote(other.id()),
                    other.line()));
      }
    }
    others.add(code);
  }

  private Field field(TableFile table, String key, @Nullable String column) {
    return new Field(
        table.header(),
        Stream.ofNullable(column).toList(),
        recoding.place() + "." + key + ": " + table.name());
  }

  private static @Nullable ParsedTime date(
      TableFile table, Rows.Row row, Field field, TimeReader times) {
    try {
      return times.read(field.cell(row.cells()));
    } catch (AmbiguousCellException | DateTimeException e) {
      throw field.fatal(table, row, String.valueOf(e.getMessage()));
    }
  }

  /** R writes NA where it has no code, and all those units would become one. */
  private void warnOfNaCodes(TableFile table, Terminal terminal) {
    List<String> ids =
        codes.keySet().stream()
            .filter(
                old ->
                    requireNonNull(codes.get(old)).stream()
                        .anyMatch(code -> code.id().equals("NA")))
            .sorted(Ids.ORDER)
            .toList();
    if (ids.size() > 1) {
      terminal.warn(
          "%s turns %s (%s) into the one unit 'NA'; where NA means no match, leave the cell empty"
              .formatted(
                  table.name(),
                  Words.count(ids.size(), "id"),
                  ids.stream().limit(3).map(Words::quote).collect(joining(", "))
                      + (ids.size() > 3 ? ", …" : "")));
    }
  }
}
