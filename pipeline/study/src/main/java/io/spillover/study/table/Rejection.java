package io.spillover.study.table;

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
    EXPIRED
  }

  private final Code code;

  public Rejection(Code code, String reason) {
    super(reason, null, false, false);
    this.code = code;
  }

  public Code code() {
    return code;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
