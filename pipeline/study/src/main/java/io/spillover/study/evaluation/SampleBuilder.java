package io.spillover.study.evaluation;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.study.Digest;
import io.spillover.study.Shape;
import io.spillover.study.estimator.SelfDyads;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a model's sample: drops the incomplete rows, then cuts and normalises the weights. */
public final class SampleBuilder {
  private final Study study;
  private final ModelSpec model;
  private final Evaluator evaluator;
  private final Map<String, Integer> missingByColumn = new LinkedHashMap<>();
  private @Nullable CompleteRows last;
  private int kept;
  private int dropped;

  /** One period's complete rows among all, and each quantity's values in them, by its text. */
  private record CompleteRows(
      int period, Rows all, int[] rows, double[] response, Map<String, double[]> columns) {}

  public SampleBuilder(Study study, ModelSpec model, Evaluator evaluator) {
    this.study = study;
    this.model = model;
    this.evaluator = evaluator;
  }

  public Sample sample(int period) {
    List<Slice> slices = new ArrayList<>();
    for (int pooled = period - model.window() + 1; pooled <= period; pooled++) {
      last = completeRows(pooled);
      slices.add(slice(last, evaluator, pooled));
    }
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

  /**
   * The sample's last slice, with the same rows and response but the values that another evaluator
   * gives for a period with the same units.
   *
   * @param missing is told of each term and row without a value, which keeps the one that it had
   */
  public Slice altered(int period, Evaluator other, ObjIntConsumer<String> missing) {
    CompleteRows complete = requireNonNull(last);
    Map<String, double[]> columns = new HashMap<>(complete.columns());
    for (Quantity quantity : explanatory()) {
      double[] before = column(complete, quantity);
      double[] values = select(values(quantity, other, period, complete.all()), complete.rows());
      for (int row = 0; row < values.length; row++) {
        if (Double.isNaN(values[row])) {
          missing.accept(quantity.text(), row);
          values[row] = before[row];
        }
      }
      columns.put(quantity.text(), values);
    }
    return slice(
        new CompleteRows(
            complete.period(), complete.all(), complete.rows(), complete.response(), columns),
        other,
        period);
  }

  public int kept() {
    return kept;
  }

  public int dropped() {
    return dropped;
  }

  /** A sentence on which columns cost rows, if any did. */
  public List<String> describeDropped() {
    String columns =
        missingByColumn.entrySet().stream()
            .map(column -> column.getKey() + " in " + column.getValue())
            .collect(joining(", "));
    return dropped == 0
        ? List.of()
        : List.of(
            "Dropped %s of %s rows for missing values: %s."
                .formatted(dropped, kept + dropped, columns));
  }

  private CompleteRows completeRows(int period) {
    Rows all =
        model.selfDyads() == SelfDyads.DROP
            ? evaluator.rows(model.response().shape(), period)
            : Dyads.all(evaluator.rows(Shape.UNIT, period).units(), true, true);
    BitSet incomplete = new BitSet();
    Map<String, double[]> columns = new HashMap<>();
    for (Quantity quantity :
        Stream.concat(Stream.of(model.response()), explanatory().stream()).toList()) {
      double[] values = values(quantity, evaluator, period, all);
      int[] missing =
          IntStream.range(0, values.length).filter(row -> Double.isNaN(values[row])).toArray();
      IntStream.of(missing).forEach(incomplete::set);
      if (missing.length > 0) {
        missingByColumn.merge(quantity.text(), missing.length, Integer::sum);
      }
      columns.put(quantity.text(), values);
    }
    int[] rows = IntStream.range(0, all.size()).filter(row -> !incomplete.get(row)).toArray();
    kept += rows.length;
    dropped += all.size() - rows.length;
    columns.replaceAll((text, values) -> select(values, rows));
    return new CompleteRows(
        period, all, rows, requireNonNull(columns.get(model.response().text())), columns);
  }

  private double[] values(Quantity quantity, Evaluator source, int period, Rows rows) {
    double[] values = source.values(quantity.expression(), period, rows);
    if (model.selfDyads() != SelfDyads.ZERO) {
      return values;
    }
    return IntStream.range(0, values.length)
        .mapToDouble(
            row ->
                Double.isNaN(values[row]) && rows.source(row) == rows.target(row) ? 0 : values[row])
        .toArray();
  }

  private Slice slice(CompleteRows complete, Evaluator source, int period) {
    Rows rows = complete.all().select(complete.rows());
    BitSet named = new BitSet();
    for (int row = 0; row < rows.size(); row++) {
      named.set(rows.source(row));
      named.set(rows.target(row));
    }
    int[] units = named.stream().toArray();
    Slice.Builder slice =
        Slice.builder(
            study.frequency().label(complete.period()),
            rows.dyadic() ? Dyads.over(units, rows) : rows,
            complete.response());
    model
        .regressors()
        .forEach((regressor, quantity) -> slice.values(regressor, column(complete, quantity)));
    Optional.ofNullable(model.logExposure())
        .ifPresent(quantity -> slice.logExposure(column(complete, quantity)));
    Map<String, Weights> byDefinition = new HashMap<>();
    Function<Quantity, Weights> normalized =
        quantity ->
            byDefinition.computeIfAbsent(
                quantity.definition(), same -> normalized(source, quantity, period, units));
    Optional.ofNullable(model.weighting().weights()).map(normalized).ifPresent(slice::weights);
    Optional.ofNullable(model.weighting().errorWeights())
        .map(normalized)
        .ifPresent(slice::errorWeights);
    return slice.build();
  }

  private Weights normalized(Evaluator source, Quantity weights, int period, int[] units) {
    Weights raw = source.weights(weights, period).among(units);
    try {
      return model.weighting().normalization().apply(raw);
    } catch (IllegalArgumentException e) {
      throw new DataProblem(
          "The weights %s cannot be normalised in %s: %s"
              .formatted(weights.text(), study.frequency().label(period), e.getMessage()));
    }
  }

  private List<Quantity> explanatory() {
    return Stream.concat(
            model.regressors().values().stream(), Stream.ofNullable(model.logExposure()))
        .toList();
  }

  private static double[] column(CompleteRows complete, Quantity quantity) {
    return requireNonNull(complete.columns().get(quantity.text()));
  }

  private static double[] select(double[] values, int[] rows) {
    return IntStream.of(rows).mapToDouble(row -> values[row]).toArray();
  }
}
