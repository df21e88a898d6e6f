package io.spillover.study.result;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Rows;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A result that has a row for each unit or dyad.
 *
 * @param problem why it could not be computed; it then has no parts
 * @param note a caution, or why numbers are missing although nothing failed
 */
public record ResultTable(
    Kind kind,
    String name,
    String period,
    List<Part> parts,
    @Nullable String problem,
    @Nullable String note) {
  /** A topic and a result file; both are named by the constant in lower case. */
  public enum Kind {
    TABLES("value"),
    LAGS("value"),
    PREDICTIONS("value"),
    /** The last column is the share of draws that were replaced. */
    SCENARIOS("estimate,p25,p50,p75,refused"),
    /** The global row's unit is empty. */
    MORAN("statistic,expected,std_dev,p_value"),
    /** A part for each horizon. */
    FORECASTS(
        "mean"
            + IntStream.range(1, 20)
                .mapToObj(step -> String.format(Locale.ROOT, ",p%02d", 5 * step))
                .collect(joining())),
    /** A part for each horizon. A row's unit is its method and its metric. */
    SCORES("value"),
    /** A scenario's means. A row's unit says which rows were averaged. */
    SUMMARIES("mean"),
    /** A part for each chain. A row's unit is its term. */
    DRAWS("draw,value");

    private final String columns;

    Kind(String columns) {
      this.columns = columns;
    }

    /** The names of each part's columns of numbers. */
    public List<String> columns() {
      return List.of(columns.split(",", -1));
    }
  }

  /** Stands between the method and the metric of a score. */
  public static final String SCORE_SEPARATOR = "/";

  /**
   * Some of a sheet's rows.
   *
   * @param label the predictor, the horizon or the chain, or empty
   * @param columns each with a number for every row; NaN is missing
   */
  public record Part(String label, Rows rows, List<double[]> columns) {}

  public static ResultTable of(Kind kind, String name, String period, Rows rows, double[] values) {
    return new ResultTable(
        kind, name, period, List.of(new Part("", rows, List.of(values))), null, null);
  }

  /** The parts that have rows, and a note unless it is empty. */
  public static ResultTable noted(
      Kind kind, String name, String period, List<Part> parts, String note) {
    return new ResultTable(
        kind,
        name,
        period,
        parts.stream().filter(part -> part.rows().size() > 0).toList(),
        null,
        note.isEmpty() ? null : note);
  }

  public static ResultTable failed(Kind kind, String name, String period, String problem) {
    return new ResultTable(kind, name, period, List.of(), problem, null);
  }
}
