package io.spillover.app.files.series;

import static java.util.stream.Collectors.joining;

import io.spillover.app.files.cells.AmbiguousCellException;
import io.spillover.app.files.formats.Header;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.UserError;
import io.spillover.study.table.Rejection;
import java.util.List;
import java.util.stream.IntStream;

/** The columns of a file that hold one part of a record: none, one, or several together. */
final class Field {
  private final int[] columns;
  private final String name;

  /** {@code place} is the key that names the columns, and the file. */
  Field(List<String> header, List<String> names, String place) {
    this(header, names.stream().mapToInt(column -> Header.find(header, column, place)).toArray());
  }

  /** By the columns' positions. */
  Field(List<String> header, int... columns) {
    this.columns = columns;
    name = IntStream.of(columns).mapToObj(header::get).collect(joining("+"));
  }

  String name() {
    return name;
  }

  boolean isAbsent() {
    return columns.length == 0;
  }

  boolean isComposite() {
    return columns.length > 1;
  }

  /** The one cell; empty if there is no column, or the row is too short. */
  String cell(List<String> cells) {
    return isAbsent() || columns[0] >= cells.size() ? "" : cells.get(columns[0]);
  }

  List<String> cells(List<String> cells) {
    return IntStream.of(columns)
        .mapToObj(column -> column < cells.size() ? cells.get(column) : "")
        .toList();
  }

  /**
   * An id; a separator inside a part is escaped with a backslash, so that no two ids run together.
   */
  String joined(List<String> cells, String separator) {
    if (!isComposite()) {
      return cell(cells);
    }
    List<String> parts = cells(cells);
    return parts.stream().allMatch(String::isEmpty)
        ? ""
        : parts.stream()
            .map(
                part ->
                    separator.isEmpty()
                        ? part
                        : part.replace("\\", "\\\\").replace(separator, "\\" + separator))
            .collect(joining(separator));
  }

  /** The message is the quoted value, followed by {@code problem}. */
  Rejection rejection(Rejection.Code code, List<String> cells, String problem) {
    return Rejection.inCell(code, name, String.join(" ", cells(cells)).strip(), problem);
  }

  /** Attributes the rejection of a record to this part of its row. */
  Rejection rejectionFor(List<String> cells, Rejection fault) {
    return rejection(fault.code(), cells, "will not do: " + fault.reason());
  }

  /** Rejects the row of an isolated ambiguous cell. Any other ambiguous cell stops the reading. */
  Rejection ambiguous(Rows file, Rows.Row row, AmbiguousCellException ambiguity) {
    String problem = String.valueOf(ambiguity.getMessage());
    if (!ambiguity.isIsolated()) {
      throw fatal(file, row, problem);
    }
    return rejection(Rejection.Code.UNREADABLE, row.cells(), problem);
  }

  UserError fatal(Rows file, Rows.Row row, String problem) {
    return new UserError(
        file.place(row.line())
            + ": "
            + rejection(Rejection.Code.UNREADABLE, row.cells(), problem).reason());
  }
}
