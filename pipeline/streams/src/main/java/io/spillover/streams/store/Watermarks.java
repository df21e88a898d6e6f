package io.spillover.streams.store;

import io.spillover.streams.codec.StageMessage;
import io.spillover.study.UserError;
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
    entries.scanAll(
        (key, value) ->
            bySeries.put(
                key.string(), LongStream.generate(value::varLong).limit(upstreams).toArray()));
  }

  /** Records one partition's watermark, and says whether the minimum rose. */
  public boolean advance(StageMessage.Watermark watermark) {
    long[] times =
        bySeries.computeIfAbsent(
            watermark.series(),
            series ->
                LongStream.generate(() -> TableCatalog.NO_WATERMARK).limit(upstreams).toArray());
    if (watermark.upstream() >= upstreams) {
      throw new UserError(
          "the input topic has gained partitions; stop every instance, then run once with"
              + " --rebuild");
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

  /**
   * The least of every series that has one. The probe, which vouches for the others, comes last.
   */
  public Map<String, Long> all() {
    Map<String, Long> all =
        new TreeMap<>(
            Comparator.comparing((String series) -> series.equals(StageMessage.Watermark.PROBE))
                .thenComparing(Comparator.naturalOrder()));
    bySeries.keySet().forEach(series -> all.put(series, minimum(series)));
    all.values().removeIf(time -> time == TableCatalog.NO_WATERMARK);
    return all;
  }
}
