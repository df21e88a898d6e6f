package io.spillover.study.evaluation;

import io.spillover.study.Words;
import io.spillover.study.result.Warning;
import io.spillover.study.table.Table;
import io.spillover.study.table.UnitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that one result is computed from. It shares nothing that changes, so it may go to another
 * thread.
 *
 * @param tables by series and the series' own period
 * @param fixedUnits the units, unless a series says which exist
 * @param awaited the tables that do not exist yet, in words
 * @param isFinal whether the watermarks have passed every period read
 * @param completeThrough the last period, up to this one, in which the outcome has all its records
 * @param catalogWarnings what the counts of records in other periods say of these tables
 * @param fingerprint equal for equal results
 */
public record Inputs(
    int period,
    Map<Inputs.Key, Table> tables,
    @Nullable UnitSet fixedUnits,
    List<String> awaited,
    boolean isFinal,
    int completeThrough,
    List<Warning> catalogWarnings,
    String fingerprint) {

  /** Names a table. */
  public record Key(String series, int period) {}

  public boolean isComplete(int earlierOrThis) {
    return earlierOrThis <= completeThrough;
  }

  /** The word for {@link #isFinal}. */
  public String state() {
    return isFinal ? "final" : "provisional";
  }

  /** Refuses inputs that are too large for any computation to begin on. */
  public void checkSize() {
    Optional<String> oversize =
        tables.entrySet().stream()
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
    if (fixedUnits != null && fixedUnits.units().size() > Table.MAX_UNITS) {
      throw new DataProblem(
          "The study has %s, and may have %s; say which exist with 'units'."
              .formatted(
                  Words.count(fixedUnits.units().size(), "unit"),
                  Words.count(Table.MAX_UNITS, "unit")));
    }
  }
}
