package io.spillover.study.reader;

import io.spillover.study.Shape;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.ExpressionParser;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.Study;
import java.nio.file.Path;

/** Reads weights that are given apart from a study, in the names that the study defines. */
public final class WeightsExpression {
  private WeightsExpression() {}

  /**
   * Binds an expression.
   *
   * @param study as read from {@code file}
   * @param place what a mistake names as the source of the text
   */
  public static Quantity read(Study study, Path file, String text, String place) {
    Definitions definitions =
        new Definitions(StudyReader.top(file), study.series(), study.frequency());
    try {
      Quantity weights = definitions.bind(text, ExpressionParser.parse(text));
      if (weights.shape() == Shape.UNIT) {
        throw new ExpressionError(
            "it is about units, but weights link pairs; use a dyadic series, or destination(x)");
      }
      return weights;
    } catch (ExpressionError e) {
      throw new UserError(place + " " + Words.quote(text) + ": " + e.getMessage(), e);
    }
  }
}
