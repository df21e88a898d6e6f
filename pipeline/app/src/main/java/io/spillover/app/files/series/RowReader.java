package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.AmbiguousCellException;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.NumberColumn;
import io.spillover.app.files.cells.Scan;
import io.spillover.app.files.checks.LeftOutRow;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.FileLayout;
import io.spillover.study.series.Series;
import io.spillover.study.table.Admission;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.Rejection.Code;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a series' columns in a header, and reads rows as its records. */
final class RowReader {
  /** The suffix of the id of a row's second record, from the target to the source. */
  static final String REVERSE = ":reverse";

  private static final Set<String> TRUE = Set.of("true", "t", "yes", "y", "1");
  private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "0", "");
  private static final int MAX_SCANNED_UNITS = 10_000;
  private static final int MAX_VERSION_LENGTH = 100;

  private final Series series;
  private final FileLayout layout;
  private final Rows file;
  private final List<String> header;
  private final int namedColumns;

  /** Whether a cell past the header shows that others are out of place; in a sheet it is a note. */
  private final boolean mayShift;

  private final Field source;
  private final Field target;
  private final Field value;
  private final Field reverse;
  private final Field time;
  private final Field id;
  private final Field version;
  private final Field deleted;
  private final Map<PeriodColumns.Column, Field> periods = new LinkedHashMap<>();
  private final NumberColumn numbers;
  private final RowTimes times;
  private boolean hasBlanks;

  /** For {@code now} and {@code studyEnd}, see {@link RowTimes}. */
  RowReader(Series series, Rows rows, long now, long studyEnd) {
    this.series = series;
    file = rows;
    layout = series.columns().layout();
    header = rows.header();
    namedColumns =
        IntStream.range(0, header.size())
                .filter(column -> !header.get(column).isEmpty())
                .max()
                .orElse(-1)
            + 1;
    Map<String, List<String>> keys = series.columnsByKey();
    Function<String, Field> field =
        key -> new Field(header, keys.getOrDefault(key, List.of()), place(key));
    source = field.apply(series.shape().dyadic() ? "source" : "unit");
    target = field.apply("target");
    value = field.apply("value");
    reverse = field.apply("reverse");
    time = field.apply(layout.spells() == null ? "time" : "start");
    id = field.apply("id");
    version = field.apply("version");
    deleted = field.apply("deleted");
    List<Field> values = new ArrayList<>(List.of(value, reverse));
    if (rows instanceof WideRows wide) {
      wide.periods().used().forEach(one -> periods.put(one, new Field(header, one.index())));
      values.addAll(periods.values());
    }
    Scan<List<String>> scan = rows.scan();
    times = new RowTimes(series, file, time, field.apply("end"), now, studyEnd);
    Dialect dialect = rows.dialect();
    mayShift = dialect != Dialect.TYPED;
    numbers =
        new NumberColumn(
            dialect == null ? FileFormat.Decimal.POINT : layout.format().decimal(),
            Objects.requireNonNullElse(dialect, Dialect.TYPED),
            scan.flatMap(
                cells ->
                    values.stream()
                        .map(column -> column.cell(cells))
                        .filter(cell -> !series.isMissing(cell))),
            scan.flatMap(List::stream));
  }

  RowTimes times() {
    return times;
  }

  /** Warns of what was assumed about the rows that were read. */
  void warnOfAssumptions(Terminal terminal) {
    times.warnOfOpenSpells(terminal);
    numbers
        .warning()
        .ifPresent(
            warning -> terminal.warn(file.name() + ", series '" + series.name() + "': " + warning));
  }

  /** Refuses a row whose cells cannot be matched to the header. Empty cells past it do no harm. */
  void checkWidth(List<String> cells) throws Rejection {
    if (cells.size() < namedColumns
        || (mayShift
            && cells.size() > header.size()
            && !cells.stream().skip(header.size()).allMatch(String::isEmpty))) {
      throw new Rejection(
          Code.UNREADABLE,
          ("the row has %s and the header %s; give every column a cell, and put text that"
                  + " has the separator in quotes")
              .formatted(Words.count(cells.size(), "cell"), header.size()));
    }
    if (namedColumns > 1 && cells.equals(header)) {
      throw new Rejection(Code.UNREADABLE, "the row repeats the header; remove it");
    }
  }

  /** Whether a value was missing that the series' {@code missing} does not list. */
  boolean hasBlanks() {
    return hasBlanks;
  }

  /** The first different unit ids of the whole file, also of rows that {@code where} leaves out. */
  Set<String> scanUnits() {
    Set<String> units = new HashSet<>();
    file.scan()
        .flatMap(
            cells ->
                Stream.of(source, target).map(unit -> unit.joined(cells, layout.idSeparator())))
        .forEachWhile(
            unit -> {
              if (unit.length() <= Ids.MAX_LENGTH) {
                units.add(Ids.normalize(unit));
              }
              return units.size() < MAX_SCANNED_UNITS;
            });
    return units;
  }

  /** The row's own record, at the start of its spell if it is one. */
  InputRecord read(Rows.Row row) throws Rejection {
    return record(row, checkedId(row.cells()), source, target, value);
  }

  /** A wide row's record for one period, without its time. */
  InputRecord read(Rows.Row row, PeriodColumns.Column period) throws Rejection {
    return record(
        row, checkedId(row.cells()), source, target, Objects.requireNonNull(periods.get(period)));
  }

  /** What a row that {@code where} leaves out says of its record; null if that cannot be read. */
  @Nullable LeftOutRow readLeftOut(List<String> cells, long place) {
    try {
      return new LeftOutRow(Ids.normalize(id(cells)), place, version(cells), withdrawn(cells));
    } catch (Rejection e) {
      return null;
    }
  }

  /** The record from the target to the source, if rows hold one. */
  @Nullable InputRecord readReverse(Rows.Row row) throws Rejection {
    return reverse.isAbsent()
        ? null
        : record(row, id.isAbsent() ? null : id(row.cells()) + REVERSE, target, source, reverse);
  }

  /** Withdraws the record with an id, and that of its other direction. They name no cell. */
  List<InputRecord> withdrawals(String name, @Nullable Long upToVersion, long row) {
    boolean dyadic = series.shape().dyadic();
    return (reverse.isAbsent() ? Stream.of(name) : Stream.of(name, name + REVERSE))
        .map(
            one ->
                new InputRecord(
                    series.name(),
                    dyadic,
                    one,
                    null,
                    null,
                    null,
                    null,
                    false,
                    upToVersion,
                    true,
                    row))
        .toList();
  }

  String id(List<String> cells) {
    return id.joined(cells, FileLayout.ID_SEPARATOR);
  }

  /** Names the cell that caused the rejection of a row's record. */
  Rejection locate(List<String> cells, Rejection fault) {
    if (fault.code() == Code.BAD_TIME || fault.code() == Code.FUTURE) {
      return time.rejectionFor(cells, fault);
    }
    for (Field field : List.of(source, target, id)) {
      try {
        if (!field.isAbsent()) {
          Admission.unit("id", field.joined(cells, layout.idSeparator()));
        }
      } catch (Rejection e) {
        return field.rejectionFor(cells, fault);
      }
    }
    return deleted.isAbsent() ? fault : deleted.rejectionFor(cells, fault);
  }

  /** Refuses a row for one of its units. */
  Rejection unitRejection(List<String> cells, String unit, String problem) {
    return (Ids.normalize(source.joined(cells, layout.idSeparator())).equals(unit)
            ? source
            : target)
        .rejection(Code.BAD_ID, cells, problem);
  }

  private @Nullable String checkedId(List<String> cells) throws Rejection {
    if (id.isAbsent()) {
      return null;
    }
    if (id(cells).isEmpty()) {
      throw id.rejection(Code.BAD_ID, cells, "is empty; give every row an id");
    }
    return id(cells);
  }

  private InputRecord record(
      Rows.Row row, @Nullable String name, Field from, Field to, Field amount) throws Rejection {
    List<String> cells = row.cells();
    boolean withdrawn = withdrawn(cells);
    Long when = times.time(row);
    boolean labelled =
        series.kind() == Series.Kind.CATEGORY
            && !amount.isAbsent()
            && !withdrawn
            && !series.isMissing(amount.cell(cells));
    Double number = amount.isAbsent() || withdrawn || labelled ? null : number(row, amount);
    if (amount.isAbsent() && series.kind() != Series.Kind.SUM) {
      // A spell without a value says that its cell is 1.
      number = 1.0;
    }
    InputRecord record =
        new InputRecord(
            series.name(),
            !to.isAbsent(),
            name,
            when,
            from.joined(cells, layout.idSeparator()),
            to.isAbsent() ? null : to.joined(cells, layout.idSeparator()),
            number,
            !amount.isAbsent() && number == null,
            version(cells),
            withdrawn,
            row.line());
    return labelled ? record.withLabel(Ids.normalize(amount.cell(cells))) : record;
  }

  /** Null if the cell says that it is missing. */
  private @Nullable Double number(Rows.Row row, Field field) throws Rejection {
    String text = field.cell(row.cells());
    if (series.isMissing(text)) {
      hasBlanks |= !series.missingCodes().contains(text) && !series.missingCodes().contains("NA");
      // A code that is a number is sent as it is, so that a rebuild can read it under other codes.
      double code = Words.number(text);
      return Double.isFinite(code) ? code : null;
    }
    try {
      double number =
          text.equalsIgnoreCase("true") || text.equalsIgnoreCase("yes")
              ? 1
              : text.equalsIgnoreCase("false") || text.equalsIgnoreCase("no")
                  ? 0
                  : numbers.read(text);
      if (!Double.isFinite(number)) {
        throw field.rejection(Code.BAD_VALUE, row.cells(), numbers.problem(text));
      }
      return number;
    } catch (AmbiguousCellException e) {
      throw field.ambiguous(file, row, e);
    }
  }

  private @Nullable Long version(List<String> cells) throws Rejection {
    String text = version.cell(cells);
    try {
      if (text.length() > MAX_VERSION_LENGTH) {
        throw new NumberFormatException();
      }
      return text.isEmpty() ? null : new BigDecimal(text).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw version.rejection(Code.BAD_VALUE, cells, "is not a version; give a whole number");
    }
  }

  private boolean withdrawn(List<String> cells) throws Rejection {
    String text = deleted.cell(cells).toLowerCase(Locale.ROOT);
    if (!TRUE.contains(text) && !FALSE.contains(text)) {
      throw deleted.rejection(
          Code.BAD_VALUE, cells, "is neither true nor false; write one of them");
    }
    return TRUE.contains(text);
  }

  private String place(String key) {
    return series.columns().place() + ": series." + series.name() + "." + key + ": " + file.name();
  }
}
