package io.spillover.app.files.cells;

import io.spillover.study.series.FileFormat.Decimal;
import java.util.EnumMap;
import java.util.Map;

/** Counts the evidence in some cells for a decimal point or a decimal comma. */
final class DecimalMarkCounts {
  private static final int ENOUGH_MARKS = 200;
  private static final int ENOUGH_CELLS = 10_000;

  /** The ways to write a cell that bear on the mark. */
  enum Form {
    /** 0.5 or 1,234.5. */
    POINT,
    /** 0,5. */
    COMMA,
    /** 1.234,5 or 1.234.567. */
    GROUPED_BY_POINTS,
    /** 1.234. */
    AMBIGUOUS_POINT,
    /** 1,234. */
    AMBIGUOUS_COMMA,
    /** From 1 to 999, which is written alike whether or not thousands are grouped. */
    SHORT_INTEGER,
    /** 1234, which shows that they are not. */
    LONG_INTEGER,
    OTHER
  }

  private final Map<Form, Integer> counts = new EnumMap<>(Form.class);
  private long cells;

  /** Counts a sample; with {@code untilMarkFound}, goes on until some cell shows its mark. */
  DecimalMarkCounts(Scan<String> scan, boolean untilMarkFound) {
    scan.forEachWhile(
        cell -> {
          counts.merge(formOf(cell), 1, Integer::sum);
          int marks = points() + commas();
          return ++cells < ENOUGH_CELLS ? marks < ENOUGH_MARKS : marks == 0 && untilMarkFound;
        });
  }

  int of(Form form) {
    return counts.getOrDefault(form, 0);
  }

  int points() {
    return of(Form.POINT);
  }

  int commas() {
    return of(Form.COMMA) + of(Form.GROUPED_BY_POINTS);
  }

  /** Whether fewer than half of the cells have a comma that may be a decimal mark. */
  boolean hasFewCommas() {
    return 2L * (commas() + of(Form.AMBIGUOUS_COMMA)) < cells;
  }

  private static Form formOf(String cell) {
    if (Numbers.isPlain(cell, 0)) {
      double size = Math.abs(Double.parseDouble(cell));
      return size == 0 ? Form.OTHER : size < 1000 ? Form.SHORT_INTEGER : Form.LONG_INTEGER;
    }
    Decimal shown = Numbers.decimalMarkOf(cell);
    if (shown != null) {
      return shown == Decimal.POINT
          ? Form.POINT
          : cell.contains(".") ? Form.GROUPED_BY_POINTS : Form.COMMA;
    }
    return !Numbers.isAmbiguous(cell)
        ? Form.OTHER
        : cell.contains(",") ? Form.AMBIGUOUS_COMMA : Form.AMBIGUOUS_POINT;
  }
}
