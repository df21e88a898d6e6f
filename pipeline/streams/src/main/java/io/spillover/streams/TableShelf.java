package io.spillover.streams;

import io.spillover.study.Series;
import io.spillover.study.table.Archive;
import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;
import io.spillover.study.table.Table;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A planner's copy of every table. Chunks are stored under their table's digest and a header is
 * switched after the last, so a table is never seen half replaced.
 */
final class TableShelf implements Archive.Shelf {
  private final Drawer headers;
  private final Drawer chunks;

  private record Header(String digest, int count) {}

  /** Hears of a replaced table; null stands for no table. */
  interface Listener {
    void replaced(@Nullable Table before, @Nullable Table after);
  }

  TableShelf(Function<Character, Drawer> drawers) {
    headers = drawers.apply('t');
    chunks = drawers.apply('b');
  }

  List<TableId> ids() {
    List<TableId> ids = new ArrayList<>();
    headers.scanAll((key, value) -> ids.add(TableId.read(key)));
    return ids;
  }

  @Override
  public Table load(Series series, int period) {
    TableId id = new TableId(series.name(), period);
    return present(assemble(id, header(id)), id);
  }

  void accept(Message.Chunk chunk, Listener listener) {
    TableId id = chunk.table();
    Header old = header(id);
    Header next = chunk.count() == 0 ? null : new Header(chunk.digest(), chunk.count());
    if (Objects.equals(old, next)) {
      return;
    }
    if (next != null) {
      chunks.put(chunkKey(id, next, chunk.index()), value -> value.block(chunk.bytes()));
      if (chunk.index() < next.count() - 1) {
        return;
      }
      headers.put(id::write, value -> value.text(next.digest()).whole(next.count()));
    } else {
      headers.delete(id::write);
    }
    listener.replaced(discard(id, old), assemble(id, next));
  }

  /** Deletes a table, and returns it. */
  @Nullable Table remove(TableId id) {
    Header old = header(id);
    headers.delete(id::write);
    return discard(id, old);
  }

  private @Nullable Table discard(TableId id, @Nullable Header old) {
    Table before = assemble(id, old);
    for (int index = 0; old != null && index < old.count(); index++) {
      chunks.delete(chunkKey(id, old, index));
    }
    return before;
  }

  private @Nullable Header header(TableId id) {
    ByteReader stored = headers.get(id::write);
    return stored == null ? null : new Header(stored.text(), stored.integer());
  }

  private @Nullable Table assemble(TableId id, @Nullable Header header) {
    if (header == null) {
      return null;
    }
    ByteWriter bytes = new ByteWriter();
    for (int index = 0; index < header.count(); index++) {
      bytes.raw(present(chunks.get(chunkKey(id, header, index)), id).block());
    }
    return Table.decode(bytes.toBytes());
  }

  /** Only a reader on another thread than the planner's can miss a piece. */
  private static <T> T present(@Nullable T piece, TableId id) {
    if (piece == null) {
      throw new ConcurrentModificationException(
          "a table of '" + id.series() + "' changed as it was read");
    }
    return piece;
  }

  private static Drawer.Content chunkKey(TableId id, Header header, int index) {
    return out -> id.write(out).text(header.digest()).whole(index);
  }
}
