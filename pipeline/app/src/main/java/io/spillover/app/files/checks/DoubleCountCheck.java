package io.spillover.app.files.checks;

import io.spillover.app.console.Terminal;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.table.InputRecord;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that a sum counts twice: copies within a file, a file that repeats another in
 * other columns, and undirected dyads that are listed in both orders. Rows are compared by their
 * hashes, and sets of rows by the sums of those.
 */
public final class DoubleCountCheck {
  /** Rows that are equal in so many columns are copies, and not two events that look alike. */
  private static final int DETAILED_COLUMNS = 10;

  /** Fewer rows than this may show any of the patterns by chance. */
  private static final int LEAST_ROWS = 8;

  private static final int MAX_UNMIRRORED = 200_000;
  private static final double LEAST_MIRRORED_SHARE = 0.9;

  private final Series series;
  private final Origins origins;
  private final Map<Origins.Origin, RowSet> inPeriod = new LinkedHashMap<>();
  private final Map<Origins.Origin, Overlap> overlaps = new LinkedHashMap<>();

  /** By their hashes, the period's pairs that have not yet come in the other order. */
  private final Map<Long, Integer> unmirrored = new HashMap<>();

  private long records;
  private long detailedCopies;
  private long evenOccurrences;
  private long distinct;
  private String firstCopy = "";
  private long pairs;
  private long mirrored;

  private record RowSet(long rows, long hash) {
    RowSet plus(RowSet other) {
      return new RowSet(rows + other.rows, hash + other.hash);
    }
  }

  /** A file's rows, and those in periods for which an earlier file has just the same. */
  private static final class Overlap {
    private long rows;
    private long repeated;
    private String earlier = "";
  }

  public DoubleCountCheck(Series series, Origins origins) {
    this.series = series;
    this.origins = origins;
  }

  /** Takes each record of a period, in the files' order. */
  public void add(InputRecord record) {
    if (series.kind() != Series.Kind.SUM) {
      return;
    }
    records++;
    long hash = hash(record, record.source(), record.target());
    if (series.shape() == Shape.UNDIRECTED && !Objects.equals(record.source(), record.target())) {
      addPair(hash, hash(record, record.target(), record.source()));
    }
    String id = record.id();
    if (series.isIdentifiedByContent() && id != null) {
      addOccurrence(record, Integer.parseInt(id, id.lastIndexOf('#') + 1, id.length(), 10));
      if (origins.size() > 1) {
        inPeriod.merge(origins.of(record), new RowSet(1, hash), RowSet::plus);
      }
    }
  }

  public void endPeriod() {
    Map<RowSet, Origins.Origin> first = new HashMap<>();
    inPeriod.forEach(
        (file, rows) -> {
          Overlap overlap = overlaps.computeIfAbsent(file, unused -> new Overlap());
          overlap.rows += rows.rows();
          Origins.Origin earlier = first.putIfAbsent(rows, file);
          if (earlier != null) {
            overlap.repeated += rows.rows();
            overlap.earlier = earlier.name();
          }
        });
    inPeriod.clear();
    unmirrored.clear();
  }

  /** {@code replaced} is how many of the series' records are not current. */
  public void warn(long replaced, Terminal terminal) {
    boolean allTwice = distinct >= LEAST_ROWS && 2 * evenOccurrences == records;
    if (allTwice || detailedCopies > 0) {
      terminal.warn(
          ("series '%s' has %s that repeat an earlier row in every column, as at %s; they all"
                  + " count, so remove the copies, or name an 'id'")
              .formatted(
                  series.name(),
                  Words.part(allTwice ? evenOccurrences : detailedCopies, records, "row"),
                  firstCopy));
    }
    Map<String, Overlap> repeating = new LinkedHashMap<>();
    overlaps.forEach(
        (file, overlap) -> {
          if (overlap.repeated >= LEAST_ROWS && 2 * overlap.repeated >= overlap.rows) {
            repeating.put(file.name() + " repeats " + overlap.earlier, overlap);
          }
        });
    if (!repeating.isEmpty()) {
      terminal.warn(
          ("series '%s' has %s with just the units, dates and values of an earlier file: %s; they"
                  + " all count, so remove one from 'file', or name an 'id'")
              .formatted(
                  series.name(),
                  Words.part(
                      repeating.values().stream().mapToLong(one -> one.repeated).sum(),
                      records,
                      "row"),
                  Words.few(repeating.keySet(), text -> text)));
    }
    if (pairs >= LEAST_ROWS && 2 * mirrored >= LEAST_MIRRORED_SHARE * pairs && replaced == 0) {
      terminal.warn(
          ("series '%s' lists its pairs in both orders, so its sum counts %s a second time; write"
                  + " 'shape: directed', or name an 'id' that both rows share")
              .formatted(series.name(), Words.part(mirrored, records, "row")));
    }
  }

  private void addPair(long hash, long mirror) {
    pairs++;
    if (unmirrored.containsKey(mirror)) {
      unmirrored.computeIfPresent(mirror, (unused, count) -> count == 1 ? null : count - 1);
      mirrored++;
    } else if (unmirrored.size() < MAX_UNMIRRORED) {
      unmirrored.merge(hash, 1, Integer::sum);
    }
  }

  /** {@code occurrence} numbers the equal rows of a file, from 1. */
  private void addOccurrence(InputRecord record, int occurrence) {
    if (occurrence == 1) {
      distinct++;
      return;
    }
    evenOccurrences += occurrence % 2 == 0 ? 1 : 0;
    detailedCopies += origins.of(record).columns() >= DETAILED_COLUMNS ? 1 : 0;
    if (firstCopy.isEmpty()) {
      firstCopy = origins.place(record);
    }
  }

  private static long hash(InputRecord record, @Nullable String source, @Nullable String target) {
    long hash = mix(Objects.hashCode(source));
    hash = mix(hash + Objects.hashCode(target));
    hash = mix(hash + Objects.hashCode(record.time()));
    return mix(hash + Objects.hashCode(record.value()));
  }

  /** Spreads every bit over the others, so that sums of different hashes differ. */
  private static long mix(long bits) {
    long spread = (bits + 1) * 0x9E3779B97F4A7C15L;
    spread = (spread ^ (spread >>> 32)) * 0x9E3779B97F4A7C15L;
    return spread ^ (spread >>> 29);
  }
}
