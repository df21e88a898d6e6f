package io.spillover.streams;

import io.spillover.study.table.ByteReader;
import io.spillover.study.table.Cell;
import io.spillover.study.table.CellState;
import io.spillover.study.table.Entry;
import io.spillover.study.table.Table;
import java.util.List;
import java.util.stream.Stream;

/** The stored cells of the tables that one partition owns. */
final class CellStore {
  private final Drawer cells;

  /** The entries of value cells that a later one hides; a withdrawal may uncover them. */
  private final Drawer hidden;

  private final List<Purge> purges;

  CellStore(Stage stage, Horizon horizon) {
    cells = stage.drawer(PipelineTopology.TABLES, 'c');
    hidden = stage.drawer(PipelineTopology.TABLES, 'h');
    purges =
        Stream.of(cells, hidden)
            .map(
                drawer ->
                    new Purge(
                        stage,
                        drawer,
                        (key, value) -> horizon.hasExpired(key.text(), key.integer())))
            .toList();
    if (horizon.isSet()) {
      expire();
    }
  }

  /** Has the cells before the horizon deleted, in time. */
  void expire() {
    purges.forEach(Purge::request);
  }

  void apply(TableId table, Entry entry, boolean summed, boolean adding) {
    Drawer.Content key = out -> entry.cell().write(table.write(out));
    ByteReader stored = cells.get(key);
    CellState state = stored == null ? new CellState() : CellState.read(stored);
    if (summed) {
      state.count(entry, adding ? 1 : -1);
    } else if (adding) {
      Entry loser = state.offer(entry);
      if (loser != null) {
        hidden.put(hiddenKey(key, loser), loser::write);
      }
    } else {
      withdraw(key, state, entry);
    }
    if (state.records() == 0) {
      cells.delete(key);
    } else {
      cells.put(key, state::write);
    }
  }

  Table read(TableId table) {
    Table.Builder builder = new Table.Builder();
    cells.scan(table::write, (cell, state) -> builder.add(Cell.read(cell), CellState.read(state)));
    return builder.build();
  }

  private void withdraw(Drawer.Content cell, CellState state, Entry entry) {
    if (!entry.equals(state.latest())) {
      hidden.delete(hiddenKey(cell, entry));
      state.withdraw(state.latest());
      return;
    }
    CellState rest = new CellState();
    if (state.records() > 1) {
      hidden.scan(cell, (key, value) -> rest.offer(Entry.read(value)));
    }
    Entry next = rest.latest();
    if (next != null) {
      hidden.delete(hiddenKey(cell, next));
    }
    state.withdraw(next);
  }

  private static Drawer.Content hiddenKey(Drawer.Content cell, Entry entry) {
    return out -> cell.write(out).whole(entry.time()).text(entry.id());
  }
}
