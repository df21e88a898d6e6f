package io.spillover.study.warning;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Slice;
import io.spillover.study.Words;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Operation;
import io.spillover.study.expression.Quantity;
import io.spillover.study.result.Warning;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Operands;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Warns of terms that are probably not what was meant. */
final class TermWarnings {
  /** With this share of a term's sum of squares, one row all but sets its coefficient. */
  private static final double DOMINANT = 0.8;

  private static final int FEWEST_ROWS = 20;

  private TermWarnings() {}

  static Stream<Warning> of(ModelSpec model, Slice last) {
    return Stream.of(extremeValue(model, last), responseInTerm(model), loggedExposure(model))
        .flatMap(Optional::stream);
  }

  /**
   * Dummies and rare counts have few distinct values, and one that stands out is ordinary there.
   */
  private static Optional<Warning> extremeValue(ModelSpec model, Slice last) {
    for (Map.Entry<Regressor, Quantity> term : model.regressors().entrySet()) {
      double[] values = last.values(term.getKey());
      double mean = DoubleStream.of(values).average().orElse(0);
      double squares = 0;
      int farthest = 0;
      for (int row = 0; row < values.length; row++) {
        squares += (values[row] - mean) * (values[row] - mean);
        farthest =
            Math.abs(values[row] - mean) > Math.abs(values[farthest] - mean) ? row : farthest;
      }
      double own = values.length < FEWEST_ROWS ? 0 : Math.pow(values[farthest] - mean, 2);
      if (own > DOMINANT * squares
          && 2 * DoubleStream.of(values).distinct().count() > values.length) {
        return Optional.of(
            new Warning(
                Warning.Code.EXTREME_VALUE,
                1,
                values.length,
                String.format(
                    Locale.ROOT,
                    "%s is %.4g for %s, which alone makes %s of its variation over %s and so sets"
                        + " its coefficient. Check that value and its unit of measure, or take a"
                        + " logarithm.",
                    term.getValue().text(),
                    values[farthest],
                    Words.quote(last.rows().label(farthest)),
                    Words.share(own, squares),
                    Words.count(values.length, "row"))));
      }
    }
    return Optional.empty();
  }

  private static Optional<Warning> responseInTerm(ModelSpec model) {
    List<Expression> response = Operands.of(model.response().expression());
    return model.regressors().entrySet().stream()
        .filter(
            term ->
                term.getKey().role() == Regressor.Role.OWN
                    && !response.isEmpty()
                    && Operands.of(term.getValue().expression()).containsAll(response))
        .findFirst()
        .map(
            term ->
                Warning.of(
                    Warning.Code.RESPONSE_IN_TERM,
                    "%s is computed from the row's own response, which then explains itself; use an earlier value, as in lag(x, 1), or drop the term."
                        .formatted(term.getValue().text())));
  }

  private static Optional<Warning> loggedExposure(ModelSpec model) {
    return Optional.ofNullable(model.logExposure())
        .filter(
            log ->
                log.expression() instanceof Expression.Apply outer
                    && outer.operand() instanceof Expression.Apply inner
                    && inner.operation() == Operation.Unary.LOG)
        .map(
            log ->
                Warning.of(
                    Warning.Code.LOGGED_EXPOSURE,
                    "The exposure is a logarithm, and the model takes its logarithm again; give"
                        + " 'exposure' the size itself, not an offset."));
  }
}
