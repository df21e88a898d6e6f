package io.spillover.app.files.ingest;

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
 * The versions of one series' files that were sent, and which of them the present files replace.
 */
final class FileHistory {
  private final Map<String, NavigableMap<Long, FileFingerprint>> byFile = new HashMap<>();

  /**
   * How the present files relate to the versions that were sent.
   *
   * @param keys for each file, the key of its version
   * @param replaced the keys of the versions whose rows they replace
   */
  record Replacement(Map<String, String> keys, Set<String> replaced) {
    String keyOf(String file) {
      return keys.getOrDefault(file, file);
    }
  }

  /** Adds a record that was sent from a file without ids. */
  void add(String key, InputRecord record) {
    FileVersion version = FileVersion.of(key);
    NavigableMap<Long, FileFingerprint> versions =
        byFile.computeIfAbsent(version.file(), unused -> new TreeMap<>());
    if (!record.deleted()) {
      versions.computeIfAbsent(version.since(), unused -> new FileFingerprint()).add(record);
    }
    if (version.hasFileName() && versions.size() > 1) {
      versions.pollFirstEntry();
    }
  }

  /**
   * Decides whether each file is an edit or a new version. New versions date from {@code
   * timestamp}.
   */
  Replacement replacementBy(
      SeriesFile files, boolean wholeSeries, long timestamp, Terminal terminal) {
    Replacement replacement = new Replacement(new HashMap<>(), new HashSet<>());
    if (byFile.isEmpty()) {
      return replacement;
    }
    Map<String, FileFingerprint> present = new TreeMap<>();
    files.readable().forEach(file -> present.put(file, new FileFingerprint()));
    for (int period : files.periods()) {
      files.forEach(period, record -> requireNonNull(present.get(files.keyOf(record))).add(record));
    }
    Series series = files.series();
    Set<String> ownFiles = files.keysOfStudyFiles();
    present.forEach(
        (file, rows) -> {
          Map.Entry<Long, FileFingerprint> last = versionsOf(file).lastEntry();
          if (last == null) {
            if (ownFiles.contains(file)) {
              unnamedSourceOf(rows).ifPresent(version -> replacement.replaced().add(version.key()));
            }
            return;
          }
          boolean edited = rows.isEmpty() ? last.getKey() == 0 : rows.resembles(last.getValue());
          if (edited || wholeSeries || ownFiles.contains(file)) {
            String key = new FileVersion(file, last.getKey()).key();
            replacement.keys().put(file, key);
            replacement.replaced().add(key);
          } else {
            replacement.keys().put(file, new FileVersion(file, timestamp).key());
            terminal.note(
                "note: %s has other dates than when it was last sent, so it adds to series '%s' and replaces nothing"
                    .formatted(file, series.name()));
          }
        });
    return replacement;
  }

  /** The last batch without a file name whose rows are mostly among these. */
  private Optional<FileVersion> unnamedSourceOf(FileFingerprint rows) {
    return versionsOf(InputHistory.UNNAMED_FILE).descendingMap().entrySet().stream()
        .filter(batch -> batch.getValue().isMostlyIn(rows))
        .map(batch -> new FileVersion(InputHistory.UNNAMED_FILE, batch.getKey()))
        .findFirst();
  }

  private NavigableMap<Long, FileFingerprint> versionsOf(String file) {
    return byFile.getOrDefault(file, Collections.emptyNavigableMap());
  }
}
