package io.spillover.streams.store;

import io.spillover.streams.StoredFormat;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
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
public final class PrefixedStore {
  private static final int VALUE_FORMAT = 1;

  private final ReadOnlyKeyValueStore<Bytes, byte[]> store;
  private final char prefixLetter;

  /** Writes a key or a value. */
  public interface Encoder {
    ByteWriter write(ByteWriter out);
  }

  /** Over an interactive query's store, it can only be read. */
  public PrefixedStore(ReadOnlyKeyValueStore<Bytes, byte[]> store, char prefixLetter) {
    this.store = store;
    this.prefixLetter = prefixLetter;
  }

  public static ByteReader reader(byte[] value) {
    ByteReader in = new ByteReader(value);
    StoredFormat.requireReadable(in.varInt());
    return in;
  }

  public @Nullable ByteReader get(Encoder key) {
    byte[] value = store.get(key(key));
    return value == null ? null : reader(value);
  }

  public void put(Encoder key, Encoder value) {
    writable().put(key(key), value(value));
  }

  public void delete(Encoder key) {
    // Unlike delete, this does not read the old value first.
    writable().put(key(key), null);
  }

  /** Visits each entry whose key starts so, with readers of the rest of the key and the value. */
  public void scan(Encoder prefix, BiConsumer<ByteReader, ByteReader> visitor) {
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

  public void scanAll(BiConsumer<ByteReader, ByteReader> visitor) {
    scan(out -> out, visitor);
  }

  /**
   * Looks at up to {@code most} entries from a cursor on, null being the start, and deletes those
   * whose key and value pass a test. Returns the next cursor, or null at the end.
   */
  public byte @Nullable [] deleteIf(
      byte @Nullable [] cursor, int most, BiPredicate<ByteReader, ByteReader> test) {
    List<Bytes> expired = new ArrayList<>();
    byte[] next = null;
    Bytes first = cursor == null ? key(out -> out) : Bytes.wrap(cursor);

    try (KeyValueIterator<Bytes, byte[]> entries =
        store.range(first, Bytes.wrap(new byte[] {(byte) (prefixLetter + 1)}))) {
      for (int seen = 0; next == null && entries.hasNext(); seen++) {
        KeyValue<Bytes, byte[]> entry = entries.next();
        byte[] key = entry.key.get();
        if (seen == most) {
          next = key;
        } else if (key[0] == prefixLetter
            && test.test(
                new ByteReader(Arrays.copyOfRange(key, 1, key.length)), reader(entry.value))) {
          expired.add(entry.key);
        }
      }
    }
    expired.forEach(key -> writable().put(key, null));
    return next;
  }

  private KeyValueStore<Bytes, byte[]> writable() {
    return (KeyValueStore<Bytes, byte[]>) store;
  }

  private Bytes key(Encoder key) {
    return Bytes.wrap(key(prefixLetter, key));
  }

  /** A key as the store and its changelog hold it. */
  public static byte[] key(char prefixLetter, Encoder key) {
    return key.write(new ByteWriter().raw(new byte[] {(byte) prefixLetter})).toBytes();
  }

  /** Likewise a value. */
  public static byte[] value(Encoder value) {
    return value.write(new ByteWriter().varLong(VALUE_FORMAT)).toBytes();
  }
}
