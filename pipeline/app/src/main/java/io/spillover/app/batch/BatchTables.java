package io.spillover.app.batch;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.Spool;
import io.spillover.app.files.series.BadRow;
import io.spillover.app.files.series.CurrentRecords;
import io.spillover.app.files.series.RowCounts;
import io.spillover.app.files.series.SeriesFile;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.app.files.series.UnmatchedUnits;
import io.spillover.study.Cell;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.CellState;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The tables of a study's files, or of its input as of some time. They are kept on disk; the heap
 * holds a share of one series at most.
 */
public final class BatchTables implements AutoCloseable {
  private final TableCatalog catalog;
  private final Spool<String> stored = new Spool<>();
  private final TableResolver resolver;
  private final Map<String, RowCounts> counts = new HashMap<>();

  private final Map<String, Set<String>> ids = new HashMap<>();
  private final List<UnmatchedUnits> unrecoded = new ArrayList<>();

  /** Without any table yet. */
  public BatchTables(Study study) {
    catalog = new TableCatalog(study);
    resolver =
        new TableResolver(
            catalog,
            (series, period) -> Table.decode(stored.get(key(series, period))),
            Runtime.getRuntime().maxMemory() / 8);
  }

  public static BatchTables load(Study study, Consumer<BadRow> rejects, Terminal terminal) {
    BatchTables tables = new BatchTables(study);
    try {
      for (SeriesSource source : SeriesSource.allOf(study)) {
        try (SeriesFile file = SeriesFile.read(study, source, rejects, terminal)) {
          tables.add(file);
        }
      }
      return tables;
    } catch (RuntimeException e) {
      tables.close();
      throw e;
    }
  }

  public TableResolver resolver() {
    return resolver;
  }

  /** How many rows of its file a series took. */
  public long records(Series series) {
    return counts(series).replaced() + counts(series).current();
  }

  /** What became of the rows of a series' files. */
  public RowCounts counts(Series series) {
    return counts.getOrDefault(series.name(), RowCounts.NONE);
  }

  /** The units that a series' tables name. */
  public Set<String> ids(Series series) {
    return ids.getOrDefault(series.name(), Set.of());
  }

  /** The ids that recodings lack. */
  public List<UnmatchedUnits> unrecoded() {
    return unrecoded;
  }

  @Override
  public void close() {
    stored.close();
  }

  private void add(SeriesFile file) {
    Series series = file.series();
    counts.put(series.name(), file.counts());
    catalog.advance(series, file.watermark());
    file.unmatched().ifPresent(unrecoded::add);
    CurrentRecords current = file.current();
    for (int period : current.periods()) {
      put(series, period, receiver -> current.forEach(period, receiver));
    }
  }

  /** Makes the table of one period from its current records. */
  public void put(Series series, int period, Consumer<Consumer<CellEntry>> entries) {
    Map<Cell, CellState> cells = new LinkedHashMap<>();
    entries.accept(entry -> addToCell(series, entry, cells));
    Table.Builder builder = new Table.Builder();
    cells.forEach(builder::add);
    Table table = builder.build();
    stored.put(key(series, period), table.encode());
    catalog.replace(series, period, null, table);
    ids.computeIfAbsent(series.name(), unused -> new HashSet<>()).addAll(table.rows().units());
  }

  private static void addToCell(Series series, CellEntry entry, Map<Cell, CellState> cells) {
    CellState state = cells.computeIfAbsent(entry.cell(), cell -> new CellState());
    if (series.kind() == Series.Kind.SUM) {
      state.count(entry, 1);
    } else {
      state.offer(entry);
    }
  }

  private static String key(Series series, int period) {
    return series.name() + "/" + period;
  }
}
