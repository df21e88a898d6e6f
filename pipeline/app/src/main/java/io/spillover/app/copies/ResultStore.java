package io.spillover.app.copies;

import io.spillover.schemas.Stamp;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.result.ResultTable;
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
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The current results of the output topics, a file for each, with only an index on the heap. A
 * result enters the index once all its blocks have come under one revision, so none is seen torn.
 * One thread writes a topic; any may read.
 */
public final class ResultStore {
  private final Path directory;
  private final Map<Name, NavigableMap<String, Entry>> whole = new HashMap<>();
  private final Map<Key, Entry> partial = new ConcurrentHashMap<>();
  private final AtomicLong files = new AtomicLong();

  /** A series of results. */
  public record Name(Topic topic, String name) {}

  /** Labels of one frequency sort as their periods do. */
  public record PeriodRevision(String period, long revision) {}

  private record Key(Name name, String period) {}

  /** The rows of one variant of a result. A variant that it lacks gives way to its first. */
  public record Excerpt(
      long revision, String state, List<String> variants, String variant, ResultTable table) {}

  /** Its blocks grow only while it is partial, when no reader sees it. */
  private record Entry(Path file, long revision, String state, List<BlockIndex> blocks) {}

  private record OpenEntry(Entry entry, InputStream file) {}

  public ResultStore(Path directory) {
    this.directory = directory;
  }

  /** Takes a message and its bytes; says whether that made a result whole. */
  public boolean put(Topic topic, SpecificRecord message, byte[] bytes, BlockIndex contents) {
    Stamp stamp = ResultDecoder.stamp(message);
    Key key = new Key(new Name(topic, stamp.getName().toString()), stamp.getPeriod().toString());
    int index = ResultDecoder.blockIndex(message);
    Entry draft = partial.remove(key);
    if (draft != null
        && (draft.blocks().size() != index || draft.revision() != stamp.getRevision())) {
      delete(draft);
      draft = null;
    }
    if (draft == null && index > 0) {
      // Compaction has taken this revision's first blocks, so a later revision follows.
      return false;
    }
    Entry entry =
        draft != null
            ? draft
            : new Entry(
                directory.resolve(Long.toString(files.incrementAndGet())),
                stamp.getRevision(),
                stamp.getState().toString(),
                new ArrayList<>(1));
    append(entry.file(), bytes);
    entry.blocks().add(contents);
    if (index + 1 < ResultDecoder.blockCount(message)) {
      partial.put(key, entry);
      return false;
    }
    replace(key, entry);
    return true;
  }

  /** Takes a tombstone. That of a later block only trims a result that has shrunk. */
  public void remove(Topic topic, String messageKey) {
    String[] parts = messageKey.split("/", -1);
    if (parts.length == 2 || (parts.length == 3 && parts[2].equals("0"))) {
      replace(new Key(new Name(topic, parts[0]), parts[1]), null);
    }
  }

  public synchronized List<String> names(Topic topic) {
    return whole.keySet().stream()
        .filter(name -> name.topic() == topic)
        .map(Name::name)
        .sorted()
        .toList();
  }

  public synchronized List<PeriodRevision> revisions(Name name) {
    return periods(name).entrySet().stream()
        .map(entry -> new PeriodRevision(entry.getKey(), entry.getValue().revision()))
        .toList();
  }

  /** A result's blocks, all of one revision; none if there is no such result. */
  public List<SpecificRecord> read(Name name, String period) {
    return open(name, period).map(found -> blocks(found, block -> true).toList()).orElse(List.of());
  }

  /** Of a layer. With a unit, it has at least the rows that name that unit. */
  public Optional<Excerpt> excerpt(
      Name name, String period, @Nullable String wanted, @Nullable String unit) {
    return open(name, period)
        .map(
            found -> {
              Entry entry = found.entry();
              List<String> variants =
                  entry.blocks().stream()
                      .map(BlockIndex::variant)
                      .filter(label -> !label.isEmpty())
                      .distinct()
                      .toList();
              String variant =
                  wanted != null && variants.contains(wanted)
                      ? wanted
                      : entry.blocks().get(0).variant();
              List<ResultTable.Part> parts =
                  blocks(
                          found,
                          block ->
                              block.variant().equals(variant)
                                  && (unit == null || block.mayName(unit)))
                      .flatMap(block -> ResultDecoder.table(name.topic(), block).parts().stream())
                      .toList();
              BlockIndex first = entry.blocks().get(0);
              return new Excerpt(
                  entry.revision(),
                  entry.state(),
                  variants,
                  variant,
                  new ResultTable(
                      name.topic().kind(),
                      name.name(),
                      period,
                      parts,
                      first.problem(),
                      first.note()));
            });
  }

  /** The periods that have a result. */
  public synchronized NavigableSet<String> published(Name name) {
    return new TreeSet<>(periods(name).navigableKeySet());
  }

  /** The last so many periods that have a result, oldest first. */
  public Stream<String> lastPeriods(Name name, int count) {
    List<PeriodRevision> editions = revisions(name);
    return editions.stream().skip(Math.max(0, editions.size() - count)).map(PeriodRevision::period);
  }

  /** The messages of one period, or if that is null of the last so many; read as they are taken. */
  public Stream<SpecificRecord> messages(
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

  /** A file that is open stays readable, though a newer revision deletes it. */
  private synchronized Optional<OpenEntry> open(Name name, String period) {
    Entry entry = periods(name).get(period);
    try {
      return entry == null
          ? Optional.empty()
          : Optional.of(new OpenEntry(entry, Files.newInputStream(entry.file())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Closes the file. The blocks are decoded one by one, as they are taken. */
  private static Stream<SpecificRecord> blocks(OpenEntry found, Predicate<BlockIndex> wanted) {
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(found.file()))) {
      List<byte[]> blocks = new ArrayList<>();
      for (BlockIndex block : found.entry().blocks()) {
        int length = in.readInt();
        if (wanted.test(block)) {
          blocks.add(in.readNBytes(length));
        } else {
          in.skipNBytes(length);
        }
      }
      return blocks.stream().map(ResultDecoder::message);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
