package io.spillover.study.job;

import io.spillover.spatial.Rows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A result that has a row for each unit or dyad.
 *
 * @param problem why it could not be computed; it then has no parts
 */
public record Sheet(
    Kind kind, String name, String period, List<Part> parts, @Nullable String problem) {
  /** A topic and a result file; both are named by the constant in lower case. */
  public enum Kind {
    TABLES,
    LAGS,
    PREDICTIONS
  }

  /**
   * Some of a sheet's rows.
   *
   * @param label the predictor, or empty
   * @param columns each with a number for every row; NaN is missing
   */
  public record Part(String label, Rows rows, List<double[]> columns) {}

  static Sheet of(Kind kind, String name, String period, Rows rows, double[] values) {
    return new Sheet(kind, name, period, List.of(new Part("", rows, List.of(values))), null);
  }
}
