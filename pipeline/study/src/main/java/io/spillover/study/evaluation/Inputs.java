package io.spillover.study.evaluation;

import io.spillover.study.table.Table;
import io.spillover.study.table.UnitSet;
import java.util.List;
import java.util.Map;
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
 * @param fingerprint equal for equal results
 */
public record Inputs(
    int period,
    Map<Inputs.Key, Table> tables,
    @Nullable UnitSet fixedUnits,
    List<String> awaited,
    boolean isFinal,
    int completeThrough,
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
}
