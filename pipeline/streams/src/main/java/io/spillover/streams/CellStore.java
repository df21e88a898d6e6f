package io.spillover.streams;

import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;
import io.spillover.study.table.Cell;
import io.spillover.study.table.CellState;
import io.spillover.study.table.Entry;
import io.spillover.study.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The stored cells of the tables that one partition owns. */
final class CellStore {
  private static final int MOST_UNWRITTEN = 20_000;

  private final Drawer cells;

  /** The entries of value cells that a later one hides; a withdrawal may uncover them. */
  private final Drawer hidden;

  private final List<Purge> purges;

  /**
   * The cells changed since the last commit; a busy one is written once, not once for each record.
   */
  private final Map<Place, CellState> changed = new HashMap<>();

  private record Place(TableId table, Cell cell) implements Drawer.Content {
    @Override
    public ByteWriter write(ByteWriter out) {
      return cell.write(table.write(out));
    }
  }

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
    stage.beforeCommit(this::write);
    if (horizon.isSet()) {
      expire();
    }
  }

  /** Has the cells before the horizon deleted, in time. */
  void expire() {
    purges.forEach(Purge::request);
  }

  void apply(TableId table, Entry entry, boolean summed, boolean adding) {
    Place key = new Place(table, entry.cell());
    CellState state = changed.computeIfAbsent(key, this::load);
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
    if (changed.size() >= MOST_UNWRITTEN) {
      write();
    }
  }

  Table read(TableId table) {
    write();
    Table.Builder builder = new Table.Builder();
    cells.scan(table::write, (cell, state) -> builder.add(Cell.read(cell), CellState.read(state)));
    return builder.build();
  }

  private CellState load(Place place) {
    ByteReader stored = cells.get(place);
    return stored == null ? new CellState() : CellState.read(stored);
  }

  private void write() {
    changed.forEach(
        (place, state) -> {
          if (state.records() == 0) {
            cells.delete(place);
          } else {
            cells.put(place, state::write);
          }
        });
    changed.clear();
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
