package io.spillover.app.files.checks;

import io.spillover.app.console.Terminal;
import io.spillover.study.Cell;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the cells whose value hides that some of their records were of no use: a sum in which some
 * have no value, and a value that only the order of the ids picks from several.
 */
public final class CellCheck {
  private static final int EXAMPLES = 3;

  private final Series series;
  private final Map<Cell, Records> cells = new LinkedHashMap<>();
  private final List<String> examples = new ArrayList<>();
  private long unused;

  /** A cell's records; in a value or level series, those at its latest time. */
  private static final class Records {
    private final CellEntry first;
    private long count;
    private long withoutValue;
    private boolean differ;

    Records(CellEntry first) {
      this.first = first;
    }
  }

  public CellCheck(Series series) {
    this.series = series;
  }

  /** Takes each current record of a period. */
  public void add(CellEntry entry) {
    Records records = cells.get(entry.cell());
    if (records == null || (!isSum() && entry.time() > records.first.time())) {
      records = new Records(entry);
      cells.put(entry.cell(), records);
    }
    if (isSum() || entry.time() == records.first.time()) {
      records.count++;
      records.withoutValue += Double.isNaN(entry.value()) ? 1 : 0;
      records.differ |= Double.compare(entry.value(), records.first.value()) != 0;
    }
  }

  public void endPeriod() {
    for (Records records : cells.values()) {
      // A sum of nothing but missing values is missing, and so hides nothing.
      long lost = !records.differ ? 0 : isSum() ? records.withoutValue : records.count - 1;
      unused += lost;
      if (lost > 0 && examples.size() < EXAMPLES) {
        int period = records.first.period();
        examples.add(
            Words.quote(records.first.cell().toString())
                + (period == Table.EVERY_PERIOD || !series.dated()
                    ? ""
                    : " in " + series.frequency().label(period)));
      }
    }
    cells.clear();
  }

  public void warn(long current, Terminal terminal) {
    if (unused == 0) {
      return;
    }
    terminal.warn(
        (isSum()
                ? "series '%s' has %s without a value, which count as 0 in sums such as those of"
                    + " %s; fill them in, or set 'missing: [NA]' to confirm that"
                : "series '%s' does not use %s, since a row with a greater id gives another value"
                    + " at the same time, as for %s; pick rows with 'where', or use kind: sum if"
                    + " they add up")
            .formatted(
                series.name(),
                Words.part(unused, current, "row"),
                Words.few(examples, text -> text)));
  }

  private boolean isSum() {
    return series.kind() == Series.Kind.SUM;
  }
}
