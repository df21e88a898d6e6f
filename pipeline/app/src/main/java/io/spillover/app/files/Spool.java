package io.spillover.app.files;

import static java.util.Objects.requireNonNull;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Bytes by key, kept in a temporary file once they pass a few megabytes. For one thread. */
public final class Spool<K extends Comparable<? super K>> implements AutoCloseable {
  private static final int HEAP_BYTES = 8 << 20;

  private final NavigableMap<K, Entry> entries = new TreeMap<>();
  private @Nullable FileChannel file;
  private long fileBytes;
  private long heapBytes;

  private record Segment(long position, int length) {}

  private static final class Entry {
    private final List<Segment> segments = new ArrayList<>(1);
    private @Nullable ByteWriter tail;
  }

  public void append(K key, Consumer<ByteWriter> item) {
    Entry entry = entries.computeIfAbsent(key, unused -> new Entry());
    if (entry.tail == null) {
      entry.tail = new ByteWriter();
    }
    int before = entry.tail.size();
    item.accept(entry.tail);
    heapBytes += entry.tail.size() - before;
    if (heapBytes > HEAP_BYTES) {
      spill();
    }
  }

  /** Makes some bytes the only item under a key. */
  public void put(K key, byte[] bytes) {
    remove(key);
    append(key, out -> out.sizedBytes(bytes));
  }

  /** The bytes last {@link #put} under a key. */
  public byte[] get(K key) {
    List<byte[]> items = new ArrayList<>(1);
    forEach(key, in -> items.add(in.sizedBytes()));
    return items.get(0);
  }

  public void remove(K key) {
    entries.remove(key);
  }

  public NavigableSet<K> keys() {
    return entries.navigableKeySet();
  }

  /** Calls {@code item}, which must read just one, for each item under a key in their order. */
  public void forEach(K key, Consumer<ByteReader> item) {
    Entry entry = entries.get(key);
    if (entry != null) {
      entry.segments.forEach(segment -> readAll(read(segment), item));
      if (entry.tail != null) {
        readAll(entry.tail.toBytes(), item);
      }
    }
  }

  /** Moves a complete spool to disk, unless it is small. */
  public void releaseHeap() {
    if (heapBytes > HEAP_BYTES / 16) {
      spill();
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void readAll(byte[] bytes, Consumer<ByteReader> item) {
    ByteReader in = new ByteReader(bytes);
    while (!in.atEnd()) {
      item.accept(in);
    }
  }

  private void spill() {
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("spillover", ".spool"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      for (Entry entry : entries.values()) {
        if (entry.tail != null) {
          ByteBuffer bytes = ByteBuffer.wrap(entry.tail.toBytes());
          entry.segments.add(new Segment(fileBytes, bytes.remaining()));
          while (bytes.hasRemaining()) {
            fileBytes += file.write(bytes, fileBytes);
          }
          entry.tail = null;
        }
      }
      heapBytes = 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private byte[] read(Segment segment) {
    ByteBuffer bytes = ByteBuffer.allocate(segment.length());
    try {
      while (bytes.hasRemaining()) {
        if (requireNonNull(file).read(bytes, segment.position() + bytes.position()) < 0) {
          throw new EOFException("a temporary file was cut short");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.array();
  }
}
