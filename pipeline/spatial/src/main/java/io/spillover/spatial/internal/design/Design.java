package io.spillover.spatial.internal.design;

import io.spillover.spatial.Grouping;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.effects.Groups;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sample's response and design matrix, with the slices stacked in order: terms, then the dummies
 * of any fixed effects. One that {@link Absorption} made has only the kept rows, and its columns
 * are net of any absorbed effects.
 */
public final class Design {
  /** The name of the intercept of self-dyads. */
  public static final String INTRA = "(Intra)";

  private final Sample sample;
  private final double[] response;
  private final List<double[]> columns = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final @Nullable Absorption absorption;
  private final Design whole;

  /** What a sample may ask for that only some estimators can give. */
  public enum Option {
    EXPOSURE,
    ROBUST_ERRORS
  }

  /**
   * Stacks the sample.
   *
   * @param otherParameters those beside the terms' coefficients that also need a row each
   * @param supported the options that the estimator acts on
   * @throws EstimationException if there are too few rows, a term overflows, or the sample asks for
   *     another option
   */
  public Design(Sample sample, int otherParameters, Option... supported) {
    refuseOtherOptions(sample, List.of(supported));
    this.sample = sample;
    absorption = null;
    whole = this;
    response = stack(sample, Slice::response);
    Map<String, double[]> dummies =
        sample.dummies().isEmpty()
            ? Map.of()
            : Dummies.of(sample, response.length, IntStream.range(0, response.length).toArray());
    int parameters = sample.terms().size() + dummies.size() + otherParameters;
    if (response.length <= parameters) {
      throw new EstimationException(
          "Too few rows: %s for %s, which need at least %s. Widen the window, fill in missing values or drop terms."
              .formatted(
                  Messages.count(response.length, "complete row"),
                  Messages.count(parameters, "parameter"),
                  parameters + 1));
    }
    for (Term term : sample.terms()) {
      columns.add(column(term));
      names.add(term.name());
    }
    columns.addAll(dummies.values());
    names.addAll(dummies.keySet());
  }

  Design(
      Sample sample,
      Design whole,
      Absorption absorption,
      double[] response,
      List<double[]> columns) {
    this.sample = sample;
    this.whole = whole;
    this.absorption = absorption;
    this.response = response;
    this.columns.addAll(columns);
    names.addAll(whole.names);
  }

  public static void refuseAbsorbedEffects(Sample sample) {
    if (!sample.fixedEffects().isEmpty()) {
      throw new EstimationException(
          "This estimator cannot absorb fixed effects. Use dummies, or ols, poisson, s2sls or"
              + " sarar-ml.");
    }
  }

  private static void refuseOtherOptions(Sample sample, List<Option> supported) {
    refuseAbsorbedEffects(sample);
    if (sample.errors() != Sample.Errors.DEFAULT && !supported.contains(Option.ROBUST_ERRORS)) {
      throw new EstimationException(
          "This estimator has no robust or clustered standard errors. Drop that option, or use ols,"
              + " s2sls, probit or a count model; sarar-gs2sls has its own option,"
              + " heteroskedastic.");
    }
    if (sample.slices().stream().noneMatch(Slice::hasExposure)) {
      return;
    }
    if (!supported.contains(Option.EXPOSURE)) {
      throw new EstimationException(
          "Only count models take an exposure. Drop it, or make its log a term.");
    }
    for (Slice slice : sample.slices()) {
      if (slice.rows().size() > 0 && !slice.hasExposure()) {
        throw new EstimationException(
            "Period %s has no exposure, but others have. Give every period one, or none."
                .formatted(slice.period()));
      }
    }
  }

  /** The stacked logs of the exposures; 0 without them. */
  public double[] offset() {
    return kept(stack(sample, Slice::offset));
  }

  /** The stacked values of a regressor, as they were given. */
  public double[] values(Regressor regressor) {
    return kept(stack(sample, slice -> slice.values(regressor)));
  }

  /** The groups of the rows. */
  public Groups groups(Grouping grouping) {
    Groups all = Groups.of(sample, grouping);
    return absorption == null ? all : all.select(absorption.kept().rows());
  }

  private double[] kept(double[] column) {
    return absorption == null ? column : absorption.kept().select(column);
  }

  /** How rows were dropped and effects absorbed, if either was done. */
  public Optional<Absorption> absorption() {
    return Optional.ofNullable(absorption);
  }

  /** The groups of each absorbed effect. */
  public List<Groups> absorbed() {
    return absorption == null ? List.of() : absorption.absorbed();
  }

  /** The degrees of freedom that the absorbed effects take. */
  public int absorbedRank() {
    return absorption == null ? 0 : absorption.rank();
  }

  /**
   * The same columns in all the sample's rows, with no effect taken out. Lags are made of these.
   */
  public Design whole() {
    return whole;
  }

  /** A column of {@link #whole}, as it enters this design. */
  public double[] within(double[] wholeColumn) {
    return absorption == null ? wholeColumn : absorption.within(wholeColumn);
  }

  /** The values of a term, or of an instrument, in the rows of {@link #whole}. */
  public double[] column(Term term) {
    Interrupts.check();
    double[] column = stack(sample, slice -> TermColumns.of(slice, term.factors()));
    if (!Double.isFinite(Vectors.norm(column))) {
      throw new EstimationException(
          "The term " + term.name() + " is too large to compute with. Rescale its variables.");
    }
    return column;
  }

  /** Appends a dummy that the sample does not name. */
  public void addDummy(String name, double[] column) {
    names.add(name);
    columns.add(column);
  }

  /** Sets every column to 0 in some rows. */
  public void zeroWhere(IntPredicate rows) {
    columns.forEach(column -> Arrays.setAll(column, row -> rows.test(row) ? 0 : column[row]));
  }

  private static double[] stack(Sample sample, Function<Slice, double[]> part) {
    return Vectors.joined(
        sample.slices().stream()
            .filter(slice -> slice.rows().size() > 0)
            .map(part)
            .toArray(double[][]::new));
  }

  public Sample sample() {
    return sample;
  }

  public int rows() {
    return response.length;
  }

  public double[] response() {
    return response;
  }

  /** The response with no effect taken out. */
  public double[] givenResponse() {
    return kept(whole.response);
  }

  public double meanResponse() {
    return SampleStatistics.mean(response);
  }

  public List<double[]> columns() {
    return columns;
  }

  public List<String> names() {
    return names;
  }

  public String name(int term) {
    return names.get(term);
  }

  /** Whether a position is that of a dummy; positions past the columns are not. */
  public boolean isDummy(int position) {
    return position >= sample.terms().size() && position < columns.size();
  }

  boolean isIntercept(int term) {
    return !isDummy(term) && sample.terms().get(term).factors().isEmpty();
  }

  /** Whether a column is neither the intercept nor a dummy. */
  public boolean isSlope(int term) {
    return !isDummy(term) && !isIntercept(term);
  }

  /** Whether a term is marked endogenous, or has the response among its factors. */
  public boolean isEndogenous(int term) {
    return !isDummy(term)
        && (sample.endogenous().contains(name(term))
            || sample.terms().get(term).factors().stream()
                .anyMatch(factor -> factor.variable().equals(sample.response())));
  }

  public boolean hasIntercept() {
    return IntStream.range(0, columns.size()).anyMatch(this::isIntercept);
  }

  /** The number of columns beside the intercept. */
  public int slopes() {
    return columns.size() - (hasIntercept() ? 1 : 0);
  }

  /** The slice whose impacts and predictions are published. */
  public Slice last() {
    return sample.lastSlice();
  }

  /** The last slice's part of a stacked column; 0 in a row that was dropped. */
  public double[] inLast(double[] stacked) {
    return inLast(stacked, response -> 0);
  }

  /** The same of a linear index, which fits a dropped row exactly. */
  public double[] lastIndex(double[] index) {
    return absorption == null ? inLast(index) : inLast(index, absorption::limitIndex);
  }

  /** The same, with a function of the response in a row that was dropped. */
  public double[] inLast(double[] stacked, DoubleUnaryOperator dropped) {
    int first = whole.rows() - last().rows().size();
    if (absorption == null) {
      return Arrays.copyOfRange(stacked, first, rows());
    }
    double[] values = Arrays.stream(last().response()).map(dropped).toArray();
    int[] kept = absorption.kept().rows();
    for (int i = kept.length - 1; i >= 0 && kept[i] >= first; i--) {
      values[kept[i] - first] = stacked[i];
    }
    return values;
  }

  /** The start of a sentence about the first response that meets the condition. */
  public Optional<String> firstResponse(DoublePredicate condition) {
    for (Slice slice : sample.slices()) {
      double[] values = slice.response();
      for (int row = 0; row < values.length; row++) {
        if (condition.test(values[row])) {
          return Optional.of(
              "The response %s is %s for %s in period %s"
                  .formatted(
                      sample.response(),
                      Messages.number(values[row]),
                      slice.rows().label(row),
                      slice.period()));
        }
      }
    }
    return Optional.empty();
  }

  /** Fails the fit if a response meets the condition. */
  public void refuseResponse(DoublePredicate condition, String expectationAndRemedy) {
    Optional<String> found = firstResponse(condition);
    if (found.isPresent()) {
      throw new EstimationException(found.get() + ", but " + expectationAndRemedy);
    }
  }

  public void requireCounts() {
    refuseResponse(
        y -> y < 0,
        "a count cannot be negative. Correct it, declare it a missing code, or choose another"
            + " estimator.");
  }

  public void requireVaryingResponse() {
    if (!absorbed().isEmpty() && Vectors.maxAbs(response) == 0) {
      throw new EstimationException(
          "The response %s follows exactly from the fixed effects, so there is nothing to explain. Drop an effect, or choose a response that varies within its groups."
              .formatted(sample.response()));
    }
    if (Arrays.stream(response).allMatch(y -> y == response[0])) {
      throw new EstimationException(
          "The response %s is %s in all %s rows, so there is nothing to explain. Widen the window or choose another response."
              .formatted(sample.response(), Messages.number(response[0]), rows()));
    }
  }

  /** The last slice's part of every column. */
  public List<double[]> lastColumns() {
    return columns.stream().map(this::inLast).toList();
  }

  /** The linear predictor Xβ, for the β at the head of the given parameters. */
  public double[] linearPredictor(double[] parameters) {
    return Vectors.combine(columns, parameters, rows());
  }
}
