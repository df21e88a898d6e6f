package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A sample's response and design matrix, with the slices stacked in order: terms, then dummies. */
final class Design {
  private final Sample sample;
  private final double[] response;
  private final List<double[]> columns = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  /** What a sample may ask for that only some estimators can give. */
  enum Option {
    EXPOSURE,
    CHOSEN_ERRORS
  }

  /**
   * Stacks the sample.
   *
   * @param otherParameters those beside the terms' coefficients that also need a row each
   * @param honoured the options that the estimator acts on
   * @throws UnfitException if there are too few rows, a term overflows, or the sample asks for
   *     another option
   */
  Design(Sample sample, int otherParameters, Option... honoured) {
    refuseOtherOptions(sample, List.of(honoured));
    this.sample = sample;
    response = stack(sample, Slice::response);
    Map<String, double[]> dummies = Dummies.of(sample, response.length);
    int parameters = sample.terms().size() + dummies.size() + otherParameters;
    if (response.length <= parameters) {
      throw new UnfitException(
          "Too few rows: %s for %s, which need at least %s. Widen the window, fill in missing values or drop terms."
              .formatted(
                  Wording.count(response.length, "complete row"),
                  Wording.count(parameters, "parameter"),
                  parameters + 1));
    }
    for (Term term : sample.terms()) {
      columns.add(column(term));
      names.add(term.name());
    }
    columns.addAll(dummies.values());
    names.addAll(dummies.keySet());
  }

  private static void refuseOtherOptions(Sample sample, List<Option> honoured) {
    if (sample.errors() != Sample.Errors.DEFAULT && !honoured.contains(Option.CHOSEN_ERRORS)) {
      throw new UnfitException(
          "This estimator has no robust or clustered errors. Drop that option, or use ols, probit"
              + " or a count model; sarar-gs2sls has its own option, heteroskedastic.");
    }
    if (sample.slices().stream().noneMatch(Slice::hasExposure)) {
      return;
    }
    if (!honoured.contains(Option.EXPOSURE)) {
      throw new UnfitException(
          "Only count models take an exposure. Drop it, or make its log a term.");
    }
    for (Slice slice : sample.slices()) {
      if (slice.rows().size() > 0 && !slice.hasExposure()) {
        throw new UnfitException(
            "Period %s has no exposure, but others have. Give every period one, or none."
                .formatted(slice.period()));
      }
    }
  }

  /** The stacked logs of the exposures; 0 without them. */
  double[] offset() {
    return stack(sample, Slice::offset);
  }

  /** The stacked values of a term, or of an instrument. */
  double[] column(Term term) {
    Interrupts.check();
    double[] column = stack(sample, slice -> Products.of(slice, term.factors()));
    if (!Double.isFinite(Vectors.norm(column))) {
      throw new UnfitException(
          "The term " + term.name() + " is too large to compute with. Rescale its variables.");
    }
    return column;
  }

  /** Appends a dummy that the sample does not name. */
  void addDummy(String name, double[] column) {
    names.add(name);
    columns.add(column);
  }

  /** Sets every column to 0 in some rows. */
  void zeroWhere(IntPredicate rows) {
    columns.forEach(column -> Arrays.setAll(column, row -> rows.test(row) ? 0 : column[row]));
  }

  private static double[] stack(Sample sample, Function<Slice, double[]> part) {
    double[] stacked = new double[sample.slices().stream().mapToInt(s -> s.rows().size()).sum()];
    int offset = 0;
    for (Slice slice : sample.slices()) {
      if (slice.rows().size() > 0) {
        System.arraycopy(part.apply(slice), 0, stacked, offset, slice.rows().size());
        offset += slice.rows().size();
      }
    }
    return stacked;
  }

  Sample sample() {
    return sample;
  }

  int rows() {
    return response.length;
  }

  double[] response() {
    return response;
  }

  double meanResponse() {
    return Arrays.stream(response).sum() / rows();
  }

  List<double[]> columns() {
    return columns;
  }

  List<String> names() {
    return names;
  }

  String name(int term) {
    return names.get(term);
  }

  /** Whether a place is that of a dummy; places past the columns are not. */
  boolean isDummy(int place) {
    return place >= sample.terms().size() && place < columns.size();
  }

  boolean isIntercept(int term) {
    return !isDummy(term) && sample.terms().get(term).factors().isEmpty();
  }

  /** Whether a column is neither the intercept nor a dummy. */
  boolean isSlope(int term) {
    return !isDummy(term) && !isIntercept(term);
  }

  /** Whether a term is marked endogenous, or has the response among its factors. */
  boolean isEndogenous(int term) {
    return !isDummy(term)
        && (sample.endogenous().contains(name(term))
            || sample.terms().get(term).factors().stream()
                .anyMatch(factor -> factor.variable().equals(sample.response())));
  }

  boolean hasIntercept() {
    return IntStream.range(0, columns.size()).anyMatch(this::isIntercept);
  }

  /** The number of columns beside the intercept. */
  int slopes() {
    return columns.size() - (hasIntercept() ? 1 : 0);
  }

  /** The slice whose impacts and predictions are published. */
  Slice last() {
    return sample.slices().get(sample.slices().size() - 1);
  }

  /** The last slice's part of a stacked column. */
  double[] inLast(double[] stacked) {
    return Arrays.copyOfRange(stacked, rows() - last().rows().size(), rows());
  }

  /** The start of a sentence about the first response that meets the condition. */
  Optional<String> firstResponse(DoublePredicate condition) {
    for (Slice slice : sample.slices()) {
      double[] values = slice.response();
      for (int row = 0; row < values.length; row++) {
        if (condition.test(values[row])) {
          return Optional.of(
              "The response %s is %s for %s in period %s"
                  .formatted(
                      sample.response(),
                      Wording.number(values[row]),
                      slice.rows().label(row),
                      slice.period()));
        }
      }
    }
    return Optional.empty();
  }

  /** Fails the fit if a response meets the condition. */
  void refuseResponse(DoublePredicate condition, String expectationAndRemedy) {
    Optional<String> found = firstResponse(condition);
    if (found.isPresent()) {
      throw new UnfitException(found.get() + ", but " + expectationAndRemedy);
    }
  }

  void requireVaryingResponse() {
    if (Arrays.stream(response).allMatch(y -> y == response[0])) {
      throw new UnfitException(
          "The response %s is %s in all %s rows, so there is nothing to explain. Widen the window or choose another response."
              .formatted(sample.response(), Wording.number(response[0]), rows()));
    }
  }
}
