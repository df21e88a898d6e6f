package io.spillover.study.evaluation;

import io.spillover.study.Words;
import io.spillover.study.table.Table;
import io.spillover.study.table.UnitSet;
import java.util.Comparator;
import java.util.Optional;

/** Refuses inputs that no computation should begin on. */
public final class SizeLimits {
  private SizeLimits() {}

  public static void check(Inputs inputs) {
    Optional<String> oversize =
        inputs.tables().entrySet().stream()
            .filter(table -> table.getValue().isOversize())
            .map(table -> table.getKey().series())
            .min(Comparator.naturalOrder());
    if (oversize.isPresent()) {
      throw new DataProblem(
          "A table of '%s' has more than %s or %s; check that its unit column holds no record ids, and withdraw what does not belong."
              .formatted(
                  oversize.get(),
                  Words.count(Table.MAX_UNITS, "unit"),
                  Words.count(Table.MAX_CELLS, "cell")));
    }
    UnitSet unitSet = inputs.fixedUnits();
    if (unitSet != null && unitSet.units().size() > Table.MAX_UNITS) {
      throw new DataProblem(
          "The study has %s, and may have %s; say which exist with 'units'."
              .formatted(
                  Words.count(unitSet.units().size(), "unit"),
                  Words.count(Table.MAX_UNITS, "unit")));
    }
  }
}
