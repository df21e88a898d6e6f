package io.spillover.app.dashboard;

import io.spillover.schemas.Stamp;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The current results of the output topics, a file for each, with only an index on the heap. A
 * result enters the index once all its blocks have come under one revision, so none is seen torn.
 * One thread writes a topic; any may read.
 */
final class ResultStore {
  private final Path directory;
  private final Map<Name, NavigableMap<String, Entry>> whole = new HashMap<>();
  private final Map<Key, PartialResult> partial = new ConcurrentHashMap<>();
  private final AtomicLong files = new AtomicLong();

  /** A series of results. */
  record Name(Topic topic, String name) {}

  /** Labels of one frequency sort as their periods do. */
  record PeriodRevision(String period, long revision) {}

  private record Key(Name name, String period) {}

  private record Entry(Path file, long revision, int blocks) {}

  private record PartialResult(Entry entry, int received) {}

  ResultStore(Path directory) {
    this.directory = directory;
  }

  /** Takes a message and its bytes; says whether that made a result whole. */
  boolean put(Topic topic, SpecificRecord message, byte[] bytes) {
    Stamp stamp = ResultDecoder.stamp(message);
    Key key = new Key(new Name(topic, stamp.getName().toString()), stamp.getPeriod().toString());
    int index = ResultDecoder.blockIndex(message);
    PartialResult draft = partial.remove(key);
    if (draft != null
        && (draft.received() != index || draft.entry().revision() != stamp.getRevision())) {
      delete(draft.entry());
      draft = null;
    }
    if (draft == null && index > 0) {
      // Compaction has taken this revision's first blocks, so a later revision follows.
      return false;
    }
    Entry entry =
        draft != null
            ? draft.entry()
            : new Entry(
                directory.resolve(Long.toString(files.incrementAndGet())),
                stamp.getRevision(),
                ResultDecoder.blockCount(message));
    append(entry.file(), bytes);
    if (index + 1 < entry.blocks()) {
      partial.put(key, new PartialResult(entry, index + 1));
      return false;
    }
    replace(key, entry);
    return true;
  }

  /** Takes a tombstone. That of a later block only trims a result that has shrunk. */
  void remove(Topic topic, String messageKey) {
    String[] parts = messageKey.split("/", -1);
    if (parts.length == 2 || (parts.length == 3 && parts[2].equals("0"))) {
      replace(new Key(new Name(topic, parts[0]), parts[1]), null);
    }
  }

  synchronized List<String> names(Topic topic) {
    return whole.keySet().stream()
        .filter(name -> name.topic() == topic)
        .map(Name::name)
        .sorted()
        .toList();
  }

  synchronized List<PeriodRevision> revisions(Name name) {
    return periods(name).entrySet().stream()
        .map(entry -> new PeriodRevision(entry.getKey(), entry.getValue().revision()))
        .toList();
  }

  /** A result's blocks, all of one revision; none if there is no such result. */
  List<SpecificRecord> read(Name name, String period) {
    try {
      Entry entry;
      InputStream file;
      // A file that is open stays readable, though a newer revision deletes it.
      synchronized (this) {
        entry = periods(name).get(period);
        if (entry == null) {
          return List.of();
        }
        file = Files.newInputStream(entry.file());
      }
      try (DataInputStream in = new DataInputStream(new BufferedInputStream(file))) {
        List<SpecificRecord> blocks = new ArrayList<>();
        while (blocks.size() < entry.blocks()) {
          blocks.add(ResultDecoder.message(in.readNBytes(in.readInt())));
        }
        return blocks;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The last so many periods that have a result, oldest first. */
  Stream<String> lastPeriods(Name name, int count) {
    List<PeriodRevision> editions = revisions(name);
    return editions.stream().skip(Math.max(0, editions.size() - count)).map(PeriodRevision::period);
  }

  /** The messages of one period, or if that is null of the last so many; read as they are taken. */
  Stream<SpecificRecord> messages(
      Topic topic, Collection<String> names, @Nullable String period, int last) {
    // Listed first: an iterator over nested flatMaps would hold all of a name's messages at once.
    List<Key> keys =
        names.stream()
            .map(name -> new Name(topic, name))
            .flatMap(
                name ->
                    (period == null ? lastPeriods(name, last) : Stream.of(period))
                        .map(one -> new Key(name, one)))
            .toList();
    return keys.stream().flatMap(key -> read(key.name(), key.period()).stream());
  }

  private NavigableMap<String, Entry> periods(Name name) {
    return whole.getOrDefault(name, Collections.emptyNavigableMap());
  }

  private synchronized void replace(Key key, @Nullable Entry entry) {
    NavigableMap<String, Entry> periods =
        whole.computeIfAbsent(key.name(), unused -> new TreeMap<>());
    Entry old = entry == null ? periods.remove(key.period()) : periods.put(key.period(), entry);
    if (periods.isEmpty()) {
      whole.remove(key.name());
    }
    if (old != null) {
      delete(old);
    }
  }

  private static void append(Path file, byte[] bytes) {
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(
                Files.newOutputStream(
                    file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)))) {
      out.writeInt(bytes.length);
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void delete(Entry entry) {
    try {
      Files.deleteIfExists(entry.file());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
