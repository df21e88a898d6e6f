package io.spillover.app.files.formats;

import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names of a table's columns, and how to tell them from a title above them. */
public final class Header {
  static final int SEARCHED_ROWS = 100;

  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

  private Header() {}

  /**
   * Reads up to the header: the given line, or else the first row that has every wanted column, or
   * else the first that looks like a row of the table.
   *
   * @param ahead is left with the rows below the header that had to be read
   */
  static List<String> read(
      RawRows rows, @Nullable Long givenLine, Collection<String> wanted, Deque<Rows.Row> ahead) {
    Long line = rows.namesColumns() ? Long.valueOf(0) : givenLine;
    while (ahead.size() < SEARCHED_ROWS) {
      Rows.Row row = rows.next();
      if (row == null) {
        break;
      }
      if (line != null ? row.line() >= line : containsAll(row.cells(), wanted)) {
        ahead.clear();
        return names(row);
      }
      if (line == null) {
        ahead.add(row);
      }
    }
    int width = usualWidth(ahead.stream().map(Rows.Row::cells).toList());
    Rows.Row header =
        ahead.stream()
            .filter(row -> isTableRow(row.cells(), width))
            .findFirst()
            .orElse(ahead.peek());
    if (header == null) {
      return List.of();
    }
    ahead.removeIf(row -> row.line() <= header.line());
    return names(header);
  }

  static boolean containsAll(List<String> cells, Collection<String> wanted) {
    return !wanted.isEmpty()
        && cells.stream()
            .map(Header::normalized)
            .toList()
            .containsAll(wanted.stream().map(Header::normalized).toList());
  }

  /** The commonest number of cells; of two as common, the greater. */
  static int usualWidth(List<List<String>> rows) {
    Map<Integer, Integer> counts = new TreeMap<>(Comparator.reverseOrder());
    rows.forEach(row -> counts.merge(row.size(), 1, Integer::sum));
    return counts.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /**
   * The column of exactly this name, or else of this name in another case or spacing.
   *
   * @param place the key that names the column, and the file
   */
  public static int find(List<String> header, String name, String place) {
    Predicate<String> matches =
        header.contains(name)
            ? name::equals
            : column -> normalized(column).equals(normalized(name));
    int[] found =
        IntStream.range(0, header.size())
            .filter(column -> matches.test(header.get(column)))
            .toArray();
    if (found.length == 1) {
      return found[0];
    }
    if (header.isEmpty()) {
      throw new UserError(place + " is empty; it needs a header row");
    }
    throw new UserError(
        found.length > 1
            ? place
                + " has "
                + found.length
                + " columns named "
                + Words.quote(name)
                + "; rename all but one"
            : place
                + " has no column "
                + Words.quote(name)
                + "; "
                + Words.suggest(name, header.stream().map(Words::shorten).toList()));
  }

  /** A title has a cell or two, while a matrix leaves only its corner empty. */
  private static boolean isTableRow(List<String> cells, int width) {
    long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
    return cells.size() >= width - 1 && filled >= Math.max(Math.min(2, width), width / 2 + 1);
  }

  private static List<String> names(Rows.Row row) {
    return row.cells().stream().map(Ids::normalize).toList();
  }

  private static String normalized(String name) {
    return SPACES.matcher(Ids.normalize(name)).replaceAll(" ").toLowerCase(Locale.ROOT);
  }
}
