package io.spillover.app.copies;

import io.spillover.schemas.Revision;
import io.spillover.schemas.Stamp;
import io.spillover.streams.codec.ResultDecoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The published revisions of each fit, a file for each. The topic keeps them all; this keeps a
 * fit's first and its latest, so that it grows with the periods and not with the traffic.
 */
public final class RevisionStore {
  public static final int MOST = 100;

  private final Path directory;
  private final Map<Key, List<Path>> files = new HashMap<>();
  private long written;

  private record Key(String model, String period) {}

  public RevisionStore(Path directory) {
    this.directory = directory;
  }

  public synchronized void add(Revision revision, byte[] bytes) {
    Stamp stamp = revision.getRefit().getStamp();
    List<Path> own =
        files.computeIfAbsent(
            new Key(stamp.getName().toString(), stamp.getPeriod().toString()),
            key -> new ArrayList<>(1));
    try {
      own.add(Files.write(directory.resolve("revision-" + written++), bytes));
      if (own.size() > MOST) {
        Files.delete(own.remove(1));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** In the order of their publication. */
  public synchronized List<Revision> of(String model, String period) {
    List<Revision> revisions = new ArrayList<>();
    try {
      for (Path file : files.getOrDefault(new Key(model, period), List.of())) {
        revisions.add((Revision) ResultDecoder.message(Files.readAllBytes(file)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return revisions;
  }
}
