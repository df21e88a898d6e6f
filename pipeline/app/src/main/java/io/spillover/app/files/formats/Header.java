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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names of a table's columns, and how to tell them from a title above them. */
public final class Header {
  static final int SEARCHED_ROWS = 100;

  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

  private static final Pattern HXL_TAG = Pattern.compile("#[A-Za-z]\\w*+(?: *+\\+ *+\\w++)*+");

  private Header() {}

  /** The first of some rows that looks like a row of their table; null if there is none at all. */
  static Rows.@Nullable Row firstTableRow(Deque<Rows.Row> rows) {
    int width = usualWidth(rows.stream().map(Rows.Row::cells).toList());
    return rows.stream()
        .filter(row -> isTableRow(row.cells(), width))
        .findFirst()
        .orElse(rows.peek());
  }

  /**
   * Whether a row holds the tags of the Humanitarian Exchange Language, such as {@code #adm1+name}.
   * A single hashtag without attributes is more likely data.
   */
  static boolean isHxlTags(List<String> cells) {
    List<String> tags = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    return tags.stream().allMatch(tag -> HXL_TAG.matcher(tag).matches())
        && (tags.size() > 1 || tags.stream().anyMatch(tag -> tag.contains("+")));
  }

  static boolean isSame(List<String> cells, List<String> names) {
    return cells.stream()
        .map(Header::normalized)
        .toList()
        .equals(names.stream().map(Header::normalized).toList());
  }

  static boolean containsAll(List<String> cells, Collection<String> wanted) {
    return !wanted.isEmpty()
        && cells.stream()
            .map(Header::normalized)
            .collect(Collectors.toSet())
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

  static List<String> names(Rows.Row row) {
    return row.cells().stream().map(Ids::normalize).toList();
  }

  static String normalized(String name) {
    return SPACES.matcher(Ids.normalize(name)).replaceAll(" ").toLowerCase(Locale.ROOT);
  }
}
