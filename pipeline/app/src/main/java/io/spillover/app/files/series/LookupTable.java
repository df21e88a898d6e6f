package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.AmbiguousCellException;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.app.files.cells.TimeReader;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.files.formats.TableFile;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Recoding;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of a recoding's file, read and checked. */
final class LookupTable implements IdTable {
  private final Recoding recoding;
  private final Map<String, List<Entry>> byKey = new HashMap<>();
  private final Set<String> ids = new HashSet<>();

  /** For keys that have two meanings at one time, the error if a file uses them. */
  private final Map<String, String> conflicts = new HashMap<>();

  private record Entry(String old, Code code, long line) {}

  LookupTable(Recoding recoding, Recoding.Lookup lookup, Terminal terminal) {
    this.recoding = recoding;
    load(lookup, terminal);
  }

  @Override
  public List<Code> codes(String id, boolean dated) {
    String key = recoding.key(id);
    if (conflicts.containsKey(key)) {
      throw new UserError(conflicts.get(key));
    }
    return byKey.getOrDefault(key, List.of()).stream().map(Entry::code).toList();
  }

  @Override
  public Set<String> ids() {
    return ids;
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
          Code code =
              new Code(
                  id,
                  first == null ? Long.MIN_VALUE : first.first(),
                  last == null ? Long.MAX_VALUE : last.last());
          add(table, new Entry(old, code, row.line()));
        }
      }
      table.warnOfGuesses(terminal);
      warnOfNaCodes(table, terminal);
    }
  }

  private void add(TableFile table, Entry entry) {
    String key = recoding.key(entry.old());
    Code code = entry.code();
    List<Entry> others = byKey.computeIfAbsent(key, unused -> new ArrayList<>(1));
    ids.add(entry.old());
    for (Entry other : others) {
      if (other.code().equals(code)) {
        return;
      }
      if (!other.code().id().equals(code.id())
          && other.code().overlaps(code.first(), code.last())) {
        conflicts.putIfAbsent(key, conflict(table, entry, other));
        return;
      }
    }
    others.add(entry);
  }

  private static String conflict(TableFile table, Entry entry, Entry other) {
    boolean sameSpelling = other.old().equals(entry.old());
    return "%s: %s becomes %s here and %s%s on line %d; %sremove one, tell them apart with 'start' and 'end', or settle it under 'ids'"
        .formatted(
            table.place(entry.line()),
            Words.quote(entry.old()),
            Words.quote(entry.code().id()),
            sameSpelling ? "" : Words.quote(other.old()) + " becomes ",
            Words.quote(other.code().id()),
            other.line(),
            sameSpelling ? "" : "under 'match: loose' these are one id, so ");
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
    List<String> merged =
        byKey.values().stream()
            .flatMap(List::stream)
            .filter(entry -> entry.code().id().equals("NA"))
            .map(Entry::old)
            .distinct()
            .sorted(Ids.ORDER)
            .toList();
    if (merged.size() > 1) {
      terminal.warn(
          "%s turns %s (%s) into the one unit 'NA'; where NA means no match, leave the cell empty"
              .formatted(
                  table.name(), Words.count(merged.size(), "id"), Words.few(merged, Words::quote)));
    }
  }
}
