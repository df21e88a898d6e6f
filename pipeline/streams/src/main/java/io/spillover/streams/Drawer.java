package io.spillover.streams;

import io.spillover.study.UserError;
import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a store that start with one letter. Stages keep several kinds of state in one store,
 * because each store is a RocksDB instance and a changelog. Every value starts with its format.
 */
final class Drawer {
  private static final int VALUE_FORMAT = 1;

  private final ReadOnlyKeyValueStore<Bytes, byte[]> store;
  private final char letter;

  /** Writes a key or a value. */
  interface Content {
    ByteWriter write(ByteWriter out);
  }

  /** Over an interactive query's store, it can only be read. */
  Drawer(ReadOnlyKeyValueStore<Bytes, byte[]> store, char letter) {
    this.store = store;
    this.letter = letter;
  }

  static ByteReader reader(byte[] value) {
    ByteReader in = new ByteReader(value);
    int format = in.integer();
    if (format > Message.FORMAT) {
      throw newerFormat(format);
    }
    return in;
  }

  static UserError newerFormat(int format) {
    return new UserError(
        "the stored data have format "
            + format
            + " and this version reads "
            + Message.FORMAT
            + "; run the newer Spillover that wrote them");
  }

  @Nullable ByteReader get(Content key) {
    byte[] value = store.get(key(key));
    return value == null ? null : reader(value);
  }

  void put(Content key, Content value) {
    writable().put(key(key), value.write(new ByteWriter().whole(VALUE_FORMAT)).toBytes());
  }

  void delete(Content key) {
    // Unlike delete, this does not read the old value first.
    writable().put(key(key), null);
  }

  /** Visits each entry whose key starts so, with readers of the rest of the key and the value. */
  void scan(Content prefix, BiConsumer<ByteReader, ByteReader> visitor) {
    Bytes start = key(prefix);
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.prefixScan(start.get(), new ByteArraySerializer())) {
      entries.forEachRemaining(
          entry -> {
            byte[] key = entry.key.get();
            visitor.accept(
                new ByteReader(Arrays.copyOfRange(key, start.get().length, key.length)),
                reader(entry.value));
          });
    }
  }

  void scanAll(BiConsumer<ByteReader, ByteReader> visitor) {
    scan(out -> out, visitor);
  }

  /**
   * Looks at up to {@code most} entries from a cursor on, null being the start, and deletes those
   * whose key and value pass a test. Returns the next cursor, or null at the end.
   */
  byte @Nullable [] deleteIf(
      byte @Nullable [] cursor, int most, BiPredicate<ByteReader, ByteReader> test) {
    List<Bytes> doomed = new ArrayList<>();
    byte[] next = null;
    Bytes first = cursor == null ? key(out -> out) : Bytes.wrap(cursor);

    try (KeyValueIterator<Bytes, byte[]> entries =
        store.range(first, Bytes.wrap(new byte[] {(byte) (letter + 1)}))) {
      for (int seen = 0; next == null && entries.hasNext(); seen++) {
        KeyValue<Bytes, byte[]> entry = entries.next();
        byte[] key = entry.key.get();
        if (seen == most) {
          next = key;
        } else if (key[0] == letter
            && test.test(
                new ByteReader(Arrays.copyOfRange(key, 1, key.length)), reader(entry.value))) {
          doomed.add(entry.key);
        }
      }
    }
    doomed.forEach(key -> writable().put(key, null));
    return next;
  }

  private KeyValueStore<Bytes, byte[]> writable() {
    return (KeyValueStore<Bytes, byte[]>) store;
  }

  private Bytes key(Content key) {
    return Bytes.wrap(key.write(new ByteWriter().raw(new byte[] {(byte) letter})).toBytes());
  }
}
