package io.spillover.app.files.releases;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.series.SeriesFile;
import io.spillover.streams.client.InputHistory;
import io.spillover.study.series.Series;
import io.spillover.study.table.InputRecord;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The editions of one series' files that were sent, and which of them the present files replace.
 */
final class Editions {
  private final Map<String, NavigableMap<Long, Footprint>> byFile = new HashMap<>();

  /**
   * How some files go on from what was sent.
   *
   * @param keys for each file, the key of the edition that it is
   * @param replaced the keys of the editions whose rows they replace
   */
  record Succession(Map<String, String> keys, Set<String> replaced) {
    String keyOf(String file) {
      return keys.getOrDefault(file, file);
    }
  }

  /** Takes note of a record that was sent from a file without ids. */
  void remember(String key, InputRecord record) {
    Edition edition = Edition.of(key);
    NavigableMap<Long, Footprint> editions =
        byFile.computeIfAbsent(edition.file(), unused -> new TreeMap<>());
    if (!record.deleted()) {
      editions.computeIfAbsent(edition.since(), unused -> new Footprint()).add(record);
    }
    if (edition.isNamed() && editions.size() > 1) {
      editions.pollFirstEntry();
    }
  }

  /** Finds what each file is. Those that start an edition start it at {@code stamp}. */
  Succession succeededBy(SeriesFile files, boolean wholeSeries, long stamp, Terminal terminal) {
    Succession succession = new Succession(new HashMap<>(), new HashSet<>());
    if (byFile.isEmpty()) {
      return succession;
    }
    Map<String, Footprint> present = new TreeMap<>();
    files.readable().forEach(file -> present.put(file, new Footprint()));
    for (int period : files.periods()) {
      files.forEach(period, record -> requireNonNull(present.get(files.keyOf(record))).add(record));
    }
    Series series = files.series();
    Set<String> ownFiles = files.keysOfStudyFiles();
    present.forEach(
        (file, rows) -> {
          Map.Entry<Long, Footprint> last = editionsOf(file).lastEntry();
          if (last == null) {
            if (ownFiles.contains(file)) {
              unnamedSourceOf(rows).ifPresent(edition -> succession.replaced().add(edition.key()));
            }
            return;
          }
          boolean edited = rows.isEmpty() ? last.getKey() == 0 : rows.resembles(last.getValue());
          if (edited || wholeSeries || ownFiles.contains(file)) {
            String key = new Edition(file, last.getKey()).key();
            succession.keys().put(file, key);
            succession.replaced().add(key);
          } else {
            succession.keys().put(file, new Edition(file, stamp).key());
            terminal.note(
                "note: %s has other dates than when it was last sent, so it adds to series '%s' and replaces nothing"
                    .formatted(file, series.name()));
          }
        });
    return succession;
  }

  /** The last sending without a name that must have been of a file with these rows. */
  private Optional<Edition> unnamedSourceOf(Footprint rows) {
    return editionsOf(InputHistory.UNNAMED_FILE).descendingMap().entrySet().stream()
        .filter(sending -> sending.getValue().isMostlyIn(rows))
        .map(sending -> new Edition(InputHistory.UNNAMED_FILE, sending.getKey()))
        .findFirst();
  }

  private NavigableMap<Long, Footprint> editionsOf(String file) {
    return byFile.getOrDefault(file, Collections.emptyNavigableMap());
  }
}
