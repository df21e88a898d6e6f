package io.spillover.streams.topology;

import io.spillover.streams.InternalNames;
import io.spillover.streams.codec.TableId;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.Cell;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.CellState;
import io.spillover.study.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The stored cells of the tables that one partition owns. */
final class CellStore {
  private static final int MOST_UNWRITTEN = 20_000;

  private final PrefixedStore cells;

  /** The entries of value cells that a later one hides; a withdrawal may uncover them. */
  private final PrefixedStore hidden;

  private final List<ExpiredEntryPurge> purges;

  /**
   * The cells changed since the last commit; a busy one is written once, not once for each record.
   */
  private final Map<Place, CellState> changed = new HashMap<>();

  private record Place(TableId table, Cell cell) implements PrefixedStore.Encoder {
    @Override
    public ByteWriter write(ByteWriter out) {
      return cell.write(table.write(out));
    }
  }

  CellStore(StageContext stage, RetentionCutoff cutoff) {
    cells = stage.store(InternalNames.TABLES, 'c');
    hidden = stage.store(InternalNames.TABLES, 'h');
    purges =
        Stream.of(cells, hidden)
            .map(
                entries ->
                    new ExpiredEntryPurge(
                        stage,
                        entries,
                        (key, value) -> cutoff.hasExpired(key.string(), key.varInt())))
            .toList();
    stage.beforeCommit(this::write);
    if (cutoff.isSet()) {
      expire();
    }
  }

  /** Starts deleting the cells before the retention cutoff. */
  void expire() {
    purges.forEach(ExpiredEntryPurge::request);
  }

  void apply(TableId table, CellEntry entry, boolean summed, boolean adding) {
    Place key = new Place(table, entry.cell());
    CellState state = changed.computeIfAbsent(key, this::load);
    if (summed) {
      state.count(entry, adding ? 1 : -1);
    } else if (adding) {
      CellEntry loser = state.offer(entry);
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

  private void withdraw(PrefixedStore.Encoder cell, CellState state, CellEntry entry) {
    if (!entry.equals(state.latest())) {
      hidden.delete(hiddenKey(cell, entry));
      state.withdraw(state.latest());
      return;
    }
    CellState rest = new CellState();
    if (state.records() > 1) {
      hidden.scan(cell, (key, value) -> rest.offer(CellEntry.read(value)));
    }
    CellEntry next = rest.latest();
    if (next != null) {
      hidden.delete(hiddenKey(cell, next));
    }
    state.withdraw(next);
  }

  private static PrefixedStore.Encoder hiddenKey(PrefixedStore.Encoder cell, CellEntry entry) {
    return out -> cell.write(out).varLong(entry.time()).string(entry.id());
  }
}
