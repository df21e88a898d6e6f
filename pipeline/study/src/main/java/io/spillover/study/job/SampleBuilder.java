package io.spillover.study.job;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.study.Digest;
import io.spillover.study.Model;
import io.spillover.study.Span;
import io.spillover.study.Study;
import io.spillover.study.expression.Quantity;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Builds a model's sample: drops the incomplete rows, then cuts and normalises the weights. */
final class SampleBuilder {
  private final Study study;
  private final Model model;
  private final Evaluator evaluator;
  private final Map<String, Integer> missingByColumn = new LinkedHashMap<>();
  private int lastPeriod;
  private Map<Regressor, double[]> lastColumns = Map.of();
  private int[] lastRows = new int[0];
  private double[] lastResponse = new double[0];
  private int kept;
  private int dropped;

  SampleBuilder(Study study, Model model, Evaluator evaluator) {
    this.study = study;
    this.model = model;
    this.evaluator = evaluator;
  }

  Sample sample(int period) {
    List<Slice> slices =
        new Span(period - model.window() + 1, period).periods().mapToObj(this::slice).toList();
    String seed =
        Digest.of(
            study.name(),
            model.name(),
            study.frequency().label(period),
            Long.toString(model.seed()));
    return model
        .options()
        .apply(
            new Sample(
                model.response().text(),
                model.terms(),
                slices,
                study.level(),
                HexFormat.fromHexDigitsToLong(seed, 0, 16)));
  }

  int kept() {
    return kept;
  }

  int dropped() {
    return dropped;
  }

  /** A sentence on which columns cost rows, if any did. */
  List<String> describeDropped() {
    String columns =
        missingByColumn.entrySet().stream()
            .map(column -> column.getKey() + " in " + column.getValue())
            .collect(joining(", "));
    return dropped == 0
        ? List.of()
        : List.of(
            "Dropped "
                + dropped
                + " of "
                + (kept + dropped)
                + " rows for missing values: "
                + columns
                + ".");
  }

  private Slice slice(int period) {
    Rows all = evaluator.rows(model.response().shape(), period);
    BitSet incomplete = new BitSet();
    double[] response = column(model.response(), period, all, incomplete);
    Map<Regressor, double[]> columns = new LinkedHashMap<>();
    model
        .regressors()
        .forEach(
            (regressor, quantity) ->
                columns.put(regressor, column(quantity, period, all, incomplete)));
    int[] rows = IntStream.range(0, all.size()).filter(row -> !incomplete.get(row)).toArray();
    kept += rows.length;
    dropped += all.size() - rows.length;
    lastPeriod = period;
    lastRows = rows;
    lastResponse = select(response, rows);
    lastColumns = columns;
    return assemble(period, all, columns, evaluator);
  }

  /**
   * The last slice built, with the same rows and response but the values that another evaluator
   * gives for a period with the same units.
   *
   * @param missing hears of each term and row without a value, which keeps the one that it had
   */
  Slice altered(int period, Evaluator other, ObjIntConsumer<String> missing) {
    Rows all = other.rows(model.response().shape(), period);
    Map<Regressor, double[]> columns = new LinkedHashMap<>();
    model
        .regressors()
        .forEach(
            (regressor, quantity) -> {
              double[] values = other.values(quantity.expression(), period, all).clone();
              for (int row = 0; row < lastRows.length; row++) {
                if (Double.isNaN(values[lastRows[row]])) {
                  missing.accept(quantity.text(), row);
                  values[lastRows[row]] = requireNonNull(lastColumns.get(regressor))[lastRows[row]];
                }
              }
              columns.put(regressor, values);
            });
    return assemble(period, all, columns, other);
  }

  private Slice assemble(int period, Rows all, Map<Regressor, double[]> columns, Evaluator source) {
    Slice.Builder slice =
        Slice.builder(study.frequency().label(lastPeriod), all.select(lastRows), lastResponse);
    columns.forEach((regressor, column) -> slice.values(regressor, select(column, lastRows)));
    Quantity weights = model.weighting().weights();
    Quantity errorWeights = model.weighting().errorWeights();
    if (weights != null) {
      slice.weights(normalized(source, weights, period));
    }
    if (errorWeights != null) {
      slice.errorWeights(normalized(source, errorWeights, period));
    }
    return slice.build();
  }

  private Weights normalized(Evaluator source, Quantity weights, int period) {
    Weights raw = source.weights(weights, period).among(lastRows);
    try {
      return model.weighting().normalization().apply(raw);
    } catch (IllegalArgumentException e) {
      throw new DataProblem(
          "The weights "
              + weights.text()
              + " cannot be normalised in "
              + study.frequency().label(period)
              + ": "
              + e.getMessage());
    }
  }

  private double[] column(Quantity quantity, int period, Rows rows, BitSet incomplete) {
    double[] values = evaluator.values(quantity.expression(), period, rows);
    int missing = 0;
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row])) {
        incomplete.set(row);
        missing++;
      }
    }
    if (missing > 0) {
      missingByColumn.merge(quantity.text(), missing, Integer::sum);
    }
    return values;
  }

  private static double[] select(double[] values, int[] rows) {
    return IntStream.of(rows).mapToDouble(row -> values[row]).toArray();
  }
}
