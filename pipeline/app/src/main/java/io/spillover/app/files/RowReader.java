package io.spillover.app.files;

import io.spillover.study.Digest;
import io.spillover.study.Ids;
import io.spillover.study.Series;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.Rejection.Code;
import io.spillover.study.table.Submission;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a series' columns in a header, and reads rows as its records. */
final class RowReader {
  private static final int ABSENT = -1;
  private static final Set<String> NOT_AVAILABLE = Set.of("", "NA", ".");
  private static final Set<String> TRUE = Set.of("true", "t", "yes", "y", "1");
  private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "0", "");
  private static final Pattern PADDED = Pattern.compile("0\\d.*");

  private final Series series;
  private final Path path;
  private final List<String> header;
  private final Times times;
  private final int source;
  private final int target;
  private final int value;
  private final int time;
  private final int id;
  private final int version;
  private final int deleted;
  private final Map<Integer, List<String>> where = new LinkedHashMap<>();

  RowReader(Series series, Path path, List<String> header) {
    this.series = series;
    this.path = path;
    this.header = header;
    times = new Times(series.frequency());
    Series.Columns columns = series.columns();
    source = find(series.shape().dyadic() ? "source" : "unit", columns.source());
    target = find("target", columns.target());
    value = find("value", columns.value());
    time = find("time", columns.time());
    id = find("id", columns.id());
    version = find("version", columns.version());
    deleted = find("deleted", columns.deleted());
    columns.where().forEach((column, values) -> where.put(find("where", column), values));
  }

  /** Refuses a row whose cells cannot be matched to the header. Empty cells past it do no harm. */
  void checkWidth(List<String> cells) throws Rejection {
    if (cells.size() < header.size()
        || (cells.size() > header.size()
            && !cells.stream().skip(header.size()).allMatch(String::isEmpty))) {
      throw new Rejection(
          Code.UNREADABLE,
          "the row has "
              + Words.count(cells.size(), "cell")
              + " and the header "
              + header.size()
              + "; give every column a cell, and put text that has the separator in quotes");
    }
  }

  boolean isWanted(List<String> cells) {
    for (Map.Entry<Integer, List<String>> condition : where.entrySet()) {
      String cell = Ids.normalize(cells.get(condition.getKey()));
      if (condition.getValue().stream().noneMatch(wanted -> matches(cell, wanted))) {
        return false;
      }
    }
    return true;
  }

  /** 1.0 matches 1, but a code with leading zeros is text. */
  private static boolean matches(String cell, String wanted) {
    return cell.equals(wanted)
        || (cell.contains(".") != wanted.contains(".")
            && Words.number(cell) == Words.number(wanted)
            && !PADDED.matcher(cell).matches()
            && !PADDED.matcher(wanted).matches());
  }

  @Nullable Long time(List<String> cells) throws Rejection {
    String text = cell(cells, time);
    try {
      return text.isEmpty() ? null : times.parse(text);
    } catch (DateTimeException e) {
      throw bad(Code.BAD_TIME, cells, time, String.valueOf(e.getMessage()));
    }
  }

  Submission read(Rows.Row row) throws Rejection {
    List<String> cells = row.cells();
    if (id != ABSENT && cells.get(id).isEmpty()) {
      throw bad(Code.BAD_ID, cells, id, "is empty; give every row an id");
    }
    boolean withdrawn = withdrawn(cells);
    String text = cell(cells, value);
    boolean blank =
        value != ABSENT
            && (withdrawn
                || NOT_AVAILABLE.contains(text)
                || (Double.isNaN(Words.number(text)) && series.missingCodes().contains(text)));
    return new Submission(
        series.name(),
        target != ABSENT,
        id == ABSENT ? null : cells.get(id),
        time(cells),
        cells.get(source),
        target == ABSENT ? null : cells.get(target),
        value == ABSENT || blank ? null : number(cells),
        blank,
        version(cells),
        withdrawn,
        row.line());
  }

  /** A digest of a row's cells. No key of the study enters it, so it outlives an edit. */
  static String content(List<String> cells) {
    return Digest.of(
            IntStream.range(0, cells.size())
                .filter(column -> !cells.get(column).isEmpty())
                .mapToObj(column -> column + ":" + Ids.normalize(cells.get(column)))
                .toList())
        .substring(0, 20);
  }

  private double number(List<String> cells) throws Rejection {
    String text = cells.get(value);
    double number =
        text.equalsIgnoreCase("true") ? 1 : text.equalsIgnoreCase("false") ? 0 : Words.number(text);
    if (!Double.isFinite(number)) {
      throw bad(
          Code.BAD_VALUE,
          cells,
          value,
          "is not a finite number; write one like 1234.5, leave the cell empty, or list the code"
              + " under 'missing'");
    }
    return number;
  }

  private @Nullable Long version(List<String> cells) throws Rejection {
    String text = cell(cells, version);
    try {
      return text.isEmpty() ? null : new BigDecimal(text).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw bad(Code.BAD_VALUE, cells, version, "is not a version; give a whole number");
    }
  }

  private boolean withdrawn(List<String> cells) throws Rejection {
    String text = cell(cells, deleted).toLowerCase(Locale.ROOT);
    if (!TRUE.contains(text) && !FALSE.contains(text)) {
      throw bad(Code.BAD_VALUE, cells, deleted, "is neither true nor false; write one of them");
    }
    return TRUE.contains(text);
  }

  private Rejection bad(Code code, List<String> cells, int column, String problem) {
    return new Rejection(
        code,
        "in column "
            + Words.quote(header.get(column))
            + ", "
            + Words.quote(cells.get(column))
            + " "
            + problem);
  }

  private static String cell(List<String> cells, int column) {
    return column == ABSENT ? "" : cells.get(column);
  }

  /** The column of exactly this name, or else of this name in another case. */
  private int find(String key, @Nullable String name) {
    if (name == null) {
      return ABSENT;
    }
    Predicate<String> matches = header.contains(name) ? name::equals : name::equalsIgnoreCase;
    int[] found =
        IntStream.range(0, header.size())
            .filter(column -> matches.test(header.get(column)))
            .toArray();
    if (found.length == 1) {
      return found[0];
    }
    String place = series.columns().place() + ": series." + series.name() + "." + key + ": " + path;
    throw new UserError(
        header.isEmpty()
            ? place + " is empty; it needs a header row"
            : found.length > 1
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
}
