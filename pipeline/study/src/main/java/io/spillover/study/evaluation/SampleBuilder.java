package io.spillover.study.evaluation;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.study.Digest;
import io.spillover.study.Ids;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.estimator.Islands;
import io.spillover.study.estimator.SelfDyads;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Quantity;
import io.spillover.study.series.Places;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Operands;
import io.spillover.study.spec.Study;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a model's sample: drops the incomplete rows and any islands, then cuts and normalises the
 * weights.
 */
public final class SampleBuilder {
  private final Study study;
  private final ModelSpec model;
  private final Evaluator evaluator;
  private final SampleAccount account = new SampleAccount();
  private final RowSelector selector;
  private @Nullable CompleteRows last;
  private @Nullable FactorLevels factors;

  /** One period's complete rows among all, and each quantity's values in them, by its text. */
  private record CompleteRows(
      int period, Rows all, int[] rows, double[] response, Map<String, double[]> columns) {}

  public SampleBuilder(Study study, ModelSpec model, Evaluator evaluator) {
    this.study = study;
    this.model = model;
    this.evaluator = evaluator;
    selector = new RowSelector(model.where(), evaluator);
  }

  public Sample sample(int period) {
    List<CompleteRows> window = IntStream.of(pooled(period)).mapToObj(this::completeRows).toList();
    account.setUnmatchedValues(selector.unseen());
    last = window.get(window.size() - 1);
    factors =
        new FactorLevels(
            model,
            evaluator,
            account.kept(),
            quantity -> window.stream().map(complete -> column(complete, quantity)).toList());
    List<Slice> slices =
        window.stream().map(complete -> slice(complete, evaluator, complete.period())).toList();
    String seed =
        Digest.of(
            study.name(),
            model.name(),
            study.frequency().label(period),
            Long.toString(model.seed()));
    return factors.expand(
        model
            .options()
            .apply(
                new Sample(
                    model.response().text(),
                    model.terms(),
                    slices,
                    study.level(),
                    HexFormat.fromHexDigitsToLong(seed, 0, 16))));
  }

  private int[] pooled(int period) {
    if (!model.poolsAll()) {
      return IntStream.rangeClosed(period - model.window() + 1, period).toArray();
    }
    int[] periods = evaluator.periodsWithTables(model.periodDependencies(), period);
    account.setPooled(study.frequency(), periods);
    return periods;
  }

  /** The rows of the sample's last period that lack only their response, which is given as 0. */
  public Slice withoutResponse() {
    int period = requireNonNull(last).period();
    Rows all = last.all();
    Map<String, double[]> columns = new HashMap<>();
    BitSet wanted = missing(values(model.response(), evaluator, period, all));
    for (Quantity quantity : needed()) {
      columns.put(quantity.text(), values(quantity, evaluator, period, all));
    }
    columns.values().forEach(values -> wanted.andNot(missing(values)));
    model
        .regressors()
        .forEach(
            (regressor, quantity) ->
                wanted.andNot(
                    requireNonNull(factors)
                        .withOtherLevels(regressor, requireNonNull(columns.get(quantity.text())))));
    int[] rows = wanted.stream().toArray();
    columns.replaceAll((text, values) -> select(values, rows));
    return columns(
            new CompleteRows(period, all, rows, new double[rows.length], columns), all.select(rows))
        .build();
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

  public SampleAccount account() {
    return account;
  }

  private CompleteRows completeRows(int period) {
    Rows existing = allRows(period);
    Rows all = selector.select(existing, period);
    account.addUnwanted(existing.size() - all.size());
    BitSet incomplete = new BitSet();
    BitSet explained = new BitSet();
    Map<String, double[]> columns = new HashMap<>();
    for (Quantity quantity :
        Stream.concat(Stream.of(model.response()), needed().stream()).toList()) {
      if (!columns.containsKey(quantity.text())) {
        double[] values = values(quantity, evaluator, period, all);
        BitSet missing = missing(values);
        if (!missing.isEmpty()) {
          account.addMissing(quantity, missing.cardinality());
          // Rows without a response are counted, but a table need not have a cell for every row.
          boolean expected =
              columns.isEmpty() || evaluator.readsGap(quantity.dependencies(), period);
          BitSet undefined = countUndefined(quantity, period, all, missing, incomplete);
          explained.or(expected ? missing : undefined);
          incomplete.or(missing);
        }
        columns.put(quantity.text(), values);
      }
    }
    incomplete.stream()
        .filter(row -> !explained.get(row))
        .forEach(row -> account.lostResponses().add(() -> all.label(row)));
    if (model.weighting().all().stream()
        .anyMatch(weights -> evaluator.readsGap(weights.dependencies(), period))) {
      model.weighting().all().forEach(weights -> account.addMissing(weights, all.size()));
      incomplete.set(0, all.size());
    }
    int[] rows =
        withoutIslands(
            period,
            all,
            IntStream.range(0, all.size()).filter(row -> !incomplete.get(row)).toArray());
    account.addPeriod(rows.length, incomplete.cardinality());
    columns.replaceAll((text, values) -> select(values, rows));
    return new CompleteRows(
        period, all, rows, requireNonNull(columns.get(model.response().text())), columns);
  }

  private Rows allRows(int period) {
    Shape shape = model.response().shape();
    if (model.selfDyads() != SelfDyads.DROP) {
      return Dyads.all(evaluator.rows(Shape.UNIT, period).units(), shape != Shape.UNDIRECTED, true);
    }
    if (shape.dyadic()) {
      Rows own = evaluator.recordedSelfDyads(model.response(), period);
      for (int row = 0; row < own.size(); row++) {
        account.selfDyads().add(selfLabel(own, row));
      }
      account.addNonZeroSelfDyads(nonZero(own, period));
    }
    return evaluator.rows(shape, period);
  }

  private static Supplier<String> selfLabel(Rows rows, int row) {
    return () -> rows.units().get(rows.source(row));
  }

  /** By the series and not the response, since log(0 + c) is not 0. */
  private long nonZero(Rows rows, int period) {
    List<double[]> series =
        model.response().ownSeries().stream()
            .filter(name -> rows.size() > 0 && study.series(name).shape().dyadic())
            .map(name -> evaluator.values(new Expression.SeriesValue(name), period, rows))
            .toList();
    return IntStream.range(0, rows.size())
        .filter(row -> series.stream().anyMatch(values -> Math.abs(values[row]) > 0))
        .count();
  }

  /** Counts and returns the rows, not yet left out, that have all operands and still no value. */
  private BitSet countUndefined(
      Quantity quantity, int period, Rows all, BitSet missing, BitSet leftOut) {
    BitSet undefined = (BitSet) missing.clone();
    undefined.andNot(leftOut);
    for (Expression operand : Operands.of(quantity.expression())) {
      if (!undefined.isEmpty()) {
        undefined.andNot(missing(evaluator.values(operand, period, all)));
      }
    }
    undefined.stream().forEach(row -> account.undefined(quantity).add(() -> all.label(row)));
    return undefined;
  }

  private static BitSet missing(double[] values) {
    BitSet missing = new BitSet();
    IntStream.range(0, values.length)
        .filter(row -> Double.isNaN(values[row]))
        .forEach(missing::set);
    return missing;
  }

  private int[] withoutIslands(int period, Rows all, int[] complete) {
    IslandFinder islands = new IslandFinder(model, evaluator, period, all);
    if (model.weighting().islands() == Islands.KEEP) {
      islands.connected(complete, account.islands());
      return complete;
    }
    int[] rows = complete;
    int before;
    do {
      before = rows.length;
      rows = islands.connected(rows, account.droppedIslands());
    } while (rows.length < before);
    return rows;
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
    Slice.Builder slice = columns(complete, rows.dyadic() ? Dyads.over(units, rows) : rows);
    if (model.locatesPlaces()) {
      locate(rows, slice);
    }
    Map<String, Weights> byDefinition = new HashMap<>();
    Function<Quantity, Weights> normalized =
        quantity ->
            byDefinition.computeIfAbsent(
                quantity.definition(), same -> normalized(source, quantity, period, units));
    Optional.ofNullable(model.weighting().weights()).map(normalized).ifPresent(slice::weights);
    if (model.weighting().lags().size() > 1) {
      Map<String, Weights> lags = new LinkedHashMap<>();
      model
          .weighting()
          .lags()
          .forEach(lag -> lags.put(ModelSpec.Weighting.nameOf(lag), normalized.apply(lag)));
      slice.lagWeights(lags);
    }
    Optional.ofNullable(model.weighting().errorWeights())
        .map(normalized)
        .ifPresent(slice::errorWeights);
    return slice.build();
  }

  private Slice.Builder columns(CompleteRows complete, Rows rows) {
    Slice.Builder slice =
        Slice.builder(study.frequency().label(complete.period()), rows, complete.response());
    for (Quantity variable : model.groupingVariables()) {
      slice.values(new Regressor(variable.text(), Regressor.Role.OWN), column(complete, variable));
    }
    model
        .regressors()
        .forEach(
            (regressor, quantity) ->
                requireNonNull(factors).addTo(slice, regressor, column(complete, quantity)));
    Optional.ofNullable(model.logExposure())
        .ifPresent(quantity -> slice.logExposure(column(complete, quantity)));
    return slice;
  }

  private void locate(Rows rows, Slice.Builder slice) {
    Places places = requireNonNull(study.places());
    double[] latitude = new double[rows.size()];
    double[] longitude = new double[rows.size()];
    for (int row = 0; row < rows.size(); row++) {
      int place = Collections.binarySearch(places.ids(), rows.label(row), Ids.ORDER);
      Places.Position centre = place < 0 ? null : places.centre(place);
      if (centre == null) {
        throw new DataProblem(
            "The unit %s has no shape among the places, so Conley's errors cannot locate it; correct its id, or name 'coordinates'."
                .formatted(Words.quote(rows.label(row))));
      }
      latitude[row] = centre.latitude();
      longitude[row] = centre.longitude();
    }
    slice.values(new Regressor(ModelSpec.PLACE_LATITUDE, Regressor.Role.OWN), latitude);
    slice.values(new Regressor(ModelSpec.PLACE_LONGITUDE, Regressor.Role.OWN), longitude);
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

  /** What a row must have beside its response. */
  private List<Quantity> needed() {
    return Stream.concat(explanatory().stream(), model.groupingVariables().stream()).toList();
  }

  private static double[] column(CompleteRows complete, Quantity quantity) {
    return requireNonNull(complete.columns().get(quantity.text()));
  }

  private static double[] select(double[] values, int[] rows) {
    return IntStream.of(rows).mapToDouble(row -> values[row]).toArray();
  }
}
