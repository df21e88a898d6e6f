package io.spillover.streams.store;

import io.spillover.streams.Markers;
import io.spillover.streams.RepairNeeded;
import io.spillover.streams.codec.StageMessage;
import io.spillover.study.ByteReader;
import io.spillover.study.series.Series;
import io.spillover.study.table.TableCatalog;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** A stage's watermarks: for each series, the least over the partitions that feed it. */
public final class Watermarks {
  private final PrefixedStore entries;
  private final int upstreams;
  private final Map<String, long[]> bySeries = new TreeMap<>();

  public Watermarks(PrefixedStore entries, int upstreams) {
    this.entries = entries;
    this.upstreams = upstreams;
    entries.scanAll((key, value) -> bySeries.put(key.string(), read(value)));
  }

  /** Partitions that the input has gained since start from the minimum of the others. */
  private long[] read(ByteReader stored) {
    long[] times = new long[upstreams];
    long minimum = Long.MAX_VALUE;
    for (int upstream = 0; upstream < upstreams; upstream++) {
      times[upstream] = stored.atEnd() ? minimum : stored.varLong();
      minimum = Math.min(minimum, times[upstream]);
    }
    return times;
  }

  /** Records one partition's watermark, and says whether the minimum rose. */
  public boolean advance(StageMessage.Watermark watermark) {
    long[] times =
        bySeries.computeIfAbsent(
            watermark.series(),
            series ->
                LongStream.generate(() -> TableCatalog.NO_WATERMARK).limit(upstreams).toArray());
    if (watermark.upstream() >= upstreams) {
      throw new RepairNeeded("the input topic has gained partitions", false);
    }
    if (watermark.time() <= times[watermark.upstream()]) {
      return false;
    }
    long before = minimum(watermark.series());
    times[watermark.upstream()] = watermark.time();
    entries.put(
        key -> key.string(watermark.series()),
        value -> {
          LongStream.of(times).forEach(value::varLong);
          return value;
        });
    return minimum(watermark.series()) > before;
  }

  public long minimum(String series) {
    long[] times = bySeries.get(series);
    return times == null ? TableCatalog.NO_WATERMARK : LongStream.of(times).min().orElseThrow();
  }

  /** The least of every series that has one. Probes, which vouch for the others, come last. */
  public Map<String, Long> all() {
    Map<String, Long> all =
        new TreeMap<>(
            Comparator.comparing(Markers::isProbe).thenComparing(Comparator.naturalOrder()));
    bySeries.keySet().forEach(series -> all.put(series, minimum(series)));
    all.values().removeIf(time -> time == TableCatalog.NO_WATERMARK);
    return all;
  }

  /** Tells a catalog of every series' declared watermark and event time. */
  public void addTo(TableCatalog catalog) {
    for (Series series : catalog.study().series().values()) {
      catalog.advance(series, minimum(series.name()));
      catalog.advanceEventTime(series, minimum(Markers.eventTime(series.name())));
    }
  }
}
