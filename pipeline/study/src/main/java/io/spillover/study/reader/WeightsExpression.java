package io.spillover.study.reader;

import io.spillover.study.Shape;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.expression.ExpressionError;
import io.spillover.study.expression.ExpressionParser;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.Study;
import io.spillover.study.yaml.Setting;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.nodes.Node;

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
    Node top;
    try (InputStream bytes = Files.newInputStream(file)) {
      top = new Compose(LoadSettings.builder().build()).composeInputStream(bytes).orElseThrow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Definitions definitions =
        new Definitions(
            new Setting(file.toString(), "", 1, top).section(), study.series(), study.frequency());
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
