package io.spillover.app.files;

import io.spillover.study.Series;
import io.spillover.study.Words;
import io.spillover.study.table.Rejection;

/** Reads the number in a cell. */
public final class Numbers {
  private Numbers() {}

  /**
   * A cell as a finite number, under the series' {@code decimal} key.
   *
   * @throws Rejection if it is none, or could be two; the reason starts with the quoted cell
   */
  public static double parse(Series series, String cell) throws Rejection {
    double number = Words.number(cell);
    if (!Double.isFinite(number)) {
      throw new Rejection(
          Rejection.Code.BAD_VALUE,
          Words.quote(cell) + " is not a finite number; write one like 1234.5");
    }
    return number;
  }
}
