package io.spillover.study.spec;

import io.spillover.study.expression.Quantity;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One thing that a model's {@code where} asks of a row. Ids and labels are known by their codes as
 * categories, and periods by their numbers.
 *
 * @param name as the study writes it
 * @param quantity null unless the subject is a value
 * @param wanted with their texts, the values of which a row must have one; none if any will do
 * @param unwanted likewise those that it must not have
 */
public record RowCondition(
    String name,
    Subject subject,
    @Nullable Quantity quantity,
    Map<Double, String> wanted,
    Map<Double, String> unwanted,
    double min,
    double max,
    boolean keepsMissing) {

  /** What is asked about. Of a dyad, {@code UNIT} asks the same of both members. */
  public enum Subject {
    VALUE,
    UNIT,
    SOURCE,
    TARGET,
    PERIOD
  }

  public boolean accepts(double value) {
    return Double.isNaN(value)
        ? keepsMissing
        : value >= min
            && value <= max
            && (wanted.isEmpty() || wanted.containsKey(value))
            && !unwanted.containsKey(value);
  }
}
