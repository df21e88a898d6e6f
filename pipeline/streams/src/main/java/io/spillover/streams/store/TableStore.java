package io.spillover.streams.store;

import io.spillover.streams.codec.StageMessage;
import io.spillover.streams.codec.TableId;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.series.Series;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableResolver;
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
public final class TableStore implements TableResolver.Loader {
  private final PrefixedStore headers;
  private final PrefixedStore chunks;

  private record Header(String digest, int count) {}

  /** Is told of a replaced table; null stands for no table. */
  public interface Listener {
    void replaced(@Nullable Table before, @Nullable Table after);
  }

  public TableStore(Function<Character, PrefixedStore> stores) {
    headers = stores.apply('t');
    chunks = stores.apply('b');
  }

  public List<TableId> ids() {
    List<TableId> ids = new ArrayList<>();
    headers.scanAll((key, value) -> ids.add(TableId.read(key)));
    return ids;
  }

  @Override
  public Table load(Series series, int period) {
    TableId id = new TableId(series.name(), period);
    return present(assemble(id, header(id)), id);
  }

  public void accept(StageMessage.Chunk chunk, Listener listener) {
    TableId id = chunk.table();
    Header old = header(id);
    Header next = chunk.count() == 0 ? null : new Header(chunk.digest(), chunk.count());
    if (Objects.equals(old, next)) {
      return;
    }
    if (next != null) {
      chunks.put(chunkKey(id, next, chunk.index()), value -> value.sizedBytes(chunk.bytes()));
      if (chunk.index() < next.count() - 1) {
        return;
      }
      headers.put(id::write, value -> value.string(next.digest()).varLong(next.count()));
    } else {
      headers.delete(id::write);
    }
    listener.replaced(discard(id, old), assemble(id, next));
  }

  /** Deletes a table, and returns it. */
  public @Nullable Table remove(TableId id) {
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
    return stored == null ? null : new Header(stored.string(), stored.varInt());
  }

  private @Nullable Table assemble(TableId id, @Nullable Header header) {
    if (header == null) {
      return null;
    }
    ByteWriter bytes = new ByteWriter();
    for (int index = 0; index < header.count(); index++) {
      bytes.raw(present(chunks.get(chunkKey(id, header, index)), id).sizedBytes());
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

  private static PrefixedStore.Encoder chunkKey(TableId id, Header header, int index) {
    return out -> id.write(out).string(header.digest()).varLong(index);
  }
}
