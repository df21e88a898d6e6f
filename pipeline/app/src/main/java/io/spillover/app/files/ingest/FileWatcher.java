package io.spillover.app.files.ingest;

import io.spillover.app.files.series.SeriesSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells which series' files have changed and are no longer being written. It polls, since network
 * and container mounts deliver no file events.
 */
public final class FileWatcher {
  private final List<SeriesSource> sources;
  private final Map<SeriesSource, List<State>> seen = new HashMap<>();
  private final Map<SeriesSource, List<State>> taken = new HashMap<>();

  private record State(Path file, long size, FileTime modified) {}

  public FileWatcher(List<SeriesSource> sources) {
    this.sources = sources;
  }

  /** The sources that have changed since they were last returned, but not since the last call. */
  public List<SeriesSource> poll() {
    List<SeriesSource> ready = new ArrayList<>();
    for (SeriesSource source : sources) {
      List<State> now = states(source);
      if (now.equals(seen.put(source, now))
          && !now.equals(taken.put(source, now))
          && !now.isEmpty()) {
        ready.add(source);
      }
    }
    return ready;
  }

  /** Whether a source is still as it was when it was returned, so that what was read is whole. */
  public boolean isUnchanged(SeriesSource source) {
    return states(source).equals(taken.get(source));
  }

  /** Nothing while a file is missing, as it is in the middle of being replaced. */
  private static List<State> states(SeriesSource source) {
    List<State> states = new ArrayList<>();
    try {
      for (Path file : source.files()) {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        states.add(new State(file, attributes.size(), attributes.lastModifiedTime()));
      }
      return states;
    } catch (IOException e) {
      return List.of();
    }
  }
}
