package io.spillover.app.files.cells;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.spillover.study.Words;

/** How a cell is written, in result files and in downloads alike. */
public final class CsvText {
  private CsvText() {}

  /** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
  public static String escape(String text) {
    boolean formula =
        !text.isEmpty()
            && "=+-@\t\r\n＝＋－＠".indexOf(text.charAt(0)) >= 0
            && Double.isNaN(Words.number(text));
    String safe = formula ? "'" + text : text;
    return safe.chars().anyMatch(c -> ",;\"\n\r\t".indexOf(c) >= 0)
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }

  /** The shortest decimal that reads back as the same double; nothing for a missing value. */
  public static void appendNumber(StringBuilder line, double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      line.append((long) value);
    } else if (!Double.isNaN(value)) {
      line.append(NumberOutput.toString(value, true));
    }
  }
}
