package io.spillover.study.alert;

import io.spillover.spatial.Rows;
import io.spillover.study.Cell;
import io.spillover.study.Digest;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HexFormat;
import java.util.List;

/** One kind of alert's test. */
public interface Detector {
  /** What it reads, counted from the period tested. */
  Dependencies dependencies();

  /** A digest of the results that it builds on. */
  String settings();

  /** What must have all its records for a period to be complete. */
  Quantity outcome();

  /** Whether the tables that exist are enough to test a period. */
  default boolean hasEnough(Evaluator evaluator, int period) {
    return evaluator.has(dependencies(), period);
  }

  List<Detection> detect(Evaluator evaluator, Inputs inputs, String period);

  /** Something found. {@code subject} tells it from the period's other detections. */
  record Detection(
      String subject,
      Cell cell,
      boolean critical,
      double observed,
      double expected,
      String message) {
    static Detection of(
        Rows rows, int row, boolean critical, double observed, double expected, String message) {
      Cell cell = Detector.cell(rows, row);
      // An id may hold the arrow itself; doubled, it cannot be taken for the one between two ids.
      String subject =
          new Cell(cell.source().replace("→", "→→"), cell.target().replace("→", "→→")).toString();
      return new Detection(subject, cell, critical, observed, expected, message);
    }
  }

  /** The unit or dyad of a row. */
  static Cell cell(Rows rows, int row) {
    return new Cell(
        rows.units().get(rows.source(row)),
        rows.dyadic() ? rows.units().get(rows.target(row)) : "");
  }

  /** A number for a sentence: whole if it is, else to three digits. */
  static String rounded(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : new BigDecimal(value)
            .round(new MathContext(3))
            .stripTrailingZeros()
            .toString()
            .replace("E+", "e")
            .replace("E-", "e-");
  }

  /** The same for a row whatever other rows there are. */
  static long seed(String period, String row) {
    return HexFormat.fromHexDigitsToLong(Digest.of(period, row), 0, 16);
  }
}
