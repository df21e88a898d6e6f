package io.spillover.study.table;

import io.spillover.study.Words;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Why a record cannot be used. It is thrown for every bad record, so it has no stack trace. */
public final class Rejection extends Exception {
  private static final long serialVersionUID = 1;

  /** The kinds of fault; few enough to label a metric. */
  public enum Code {
    UNREADABLE,
    UNKNOWN_SERIES,
    WRONG_SHAPE,
    BAD_ID,
    BAD_VALUE,
    BAD_TIME,
    FUTURE,
    EXPIRED,
    /** Not a record, but a range of input that was deleted before it could be used. */
    LOST
  }

  private static final Pattern CELL =
      Pattern.compile("in column '(.*?)', '(.*?)' (is|has|will|does|could) ");

  private final Code code;
  private final String column;
  private final String value;

  /**
   * A reason that {@link #inCell} made gives its column and value again, as far as it quotes them.
   */
  public Rejection(Code code, String reason) {
    super(reason, null, false, false);
    this.code = code;
    Matcher cell = CELL.matcher(reason);
    boolean found = cell.lookingAt();
    column = found ? cell.group(1) : "";
    value = found ? cell.group(2) : "";
  }

  private Rejection(Code code, String column, String value, String problem) {
    super(
        "in column " + Words.quote(column) + ", " + Words.quote(value) + " " + problem,
        null,
        false,
        false);
    this.code = code;
    this.column = column;
    this.value = value;
  }

  /** A fault in a file's cell; {@code problem} goes on from the value, as in "is not a time". */
  public static Rejection inCell(Code code, String column, String value, String problem) {
    return new Rejection(code, column, value, problem);
  }

  /** Empty unless the fault lies in a cell of a file. */
  public String column() {
    return column;
  }

  public String value() {
    return value;
  }

  public Code code() {
    return code;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
