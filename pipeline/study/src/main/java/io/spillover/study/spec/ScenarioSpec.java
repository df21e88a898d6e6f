package io.spillover.study.spec;

import io.spillover.study.Cell;
import io.spillover.study.Shape;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A scenario: a change to one series or variable in the published period.
 *
 * @param units the units changed, or those whose dyads are; with no {@code dyads} either, all
 * @param dyads single dyads that are changed
 * @param from the baseline's value, or null for the observed one
 * @param relative whether {@code amount} is added to the observed value, or replaces it
 */
public record ScenarioSpec(
    String name,
    ModelSpec model,
    String change,
    Shape shape,
    Set<String> units,
    Set<Cell> dyads,
    @Nullable Double from,
    boolean relative,
    double amount,
    int draws,
    String definition) {

  /** Whether the change applies to a unit, given twice, or to a dyad. */
  public boolean appliesTo(String source, String target) {
    return (units.isEmpty() && dyads.isEmpty())
        || units.contains(source)
        || units.contains(target)
        || dyads.contains(new Cell(source, target))
        || (shape == Shape.UNDIRECTED && dyads.contains(new Cell(target, source)));
  }

  /** A dyad that is named and has no value counts as 0, as an absent link does. */
  public double newValue(double observed) {
    return !relative || (Double.isNaN(observed) && !dyads.isEmpty()) ? amount : observed + amount;
  }
}
