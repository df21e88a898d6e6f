package io.spillover.app.files.checks;

import io.spillover.app.console.Terminal;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.table.CellEntry;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Finds the codes for a missing value, such as −99, that a sum would add as numbers and hide. */
public final class MissingCodeCheck {
  private static final Set<Double> CODES =
      Set.of(
          -8.0, -9.0, -66.0, -77.0, -88.0, -99.0, -888.0, -999.0, -9999.0, -99999.0, 999.0, 9999.0,
          99999.0, 999999.0);

  /** How many times as large as any other value a positive code must be. */
  private static final double LEAST_RATIO = 4;

  private final Series series;
  private final SortedMap<Long, Long> rowsByCode = new TreeMap<>();
  private long rows;
  private double least;
  private double greatest;

  public MissingCodeCheck(Series series) {
    this.series = series;
  }

  /** Takes each current record. */
  public void add(CellEntry entry) {
    double value = entry.value();
    if (series.kind() != Series.Kind.SUM || Double.isNaN(value)) {
      return;
    }
    rows++;
    if (CODES.contains(value)) {
      rowsByCode.merge((long) value, 1L, Long::sum);
    } else {
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
  }

  public void warn(Terminal terminal) {
    rowsByCode.entrySet().removeIf(code -> !standsOut(code));
    if (!rowsByCode.isEmpty()) {
      terminal.warn(
          ("series '%s' adds %s whose value looks like a code, since no other is negative or near"
                  + " as large; if it means missing, add 'missing: %s'")
              .formatted(
                  series.name(),
                  Words.part(
                      rowsByCode.values().stream().mapToLong(Long::longValue).sum(), rows, "row"),
                  rowsByCode.keySet()));
    }
  }

  /** One large event may well have had 999 victims. */
  private boolean standsOut(Map.Entry<Long, Long> code) {
    return code.getKey() < 0
        ? least == 0
        : code.getValue() > 1 && greatest > 0 && code.getKey() >= LEAST_RATIO * greatest;
  }
}
