package io.spillover.streams;

import io.spillover.study.UserError;
import io.spillover.study.table.Catalog;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** A stage's watermarks: for each series, the least over the partitions that feed it. */
final class Marks {
  private final Drawer drawer;
  private final int upstreams;
  private final Map<String, long[]> bySeries = new TreeMap<>();

  Marks(Drawer drawer, int upstreams) {
    this.drawer = drawer;
    this.upstreams = upstreams;
    drawer.scanAll(
        (key, value) ->
            bySeries.put(key.text(), LongStream.generate(value::whole).limit(upstreams).toArray()));
  }

  /** Takes note of a mark, and says whether the least rose. */
  boolean raise(Message.Mark mark) {
    long[] times =
        bySeries.computeIfAbsent(
            mark.series(),
            series -> LongStream.generate(() -> Catalog.NO_WATERMARK).limit(upstreams).toArray());
    if (mark.upstream() >= upstreams) {
      throw new UserError(
          "the input topic has gained partitions; stop every instance, then run once with"
              + " --rebuild");
    }
    if (mark.time() <= times[mark.upstream()]) {
      return false;
    }
    long before = least(mark.series());
    times[mark.upstream()] = mark.time();
    drawer.put(
        key -> key.text(mark.series()),
        value -> {
          LongStream.of(times).forEach(value::whole);
          return value;
        });
    return least(mark.series()) > before;
  }

  long least(String series) {
    long[] times = bySeries.get(series);
    return times == null ? Catalog.NO_WATERMARK : LongStream.of(times).min().orElseThrow();
  }

  /**
   * The least of every series that has one. The probe, which vouches for the others, comes last.
   */
  Map<String, Long> all() {
    Map<String, Long> all =
        new TreeMap<>(
            Comparator.comparing((String series) -> series.equals(Message.Mark.PROBE))
                .thenComparing(Comparator.naturalOrder()));
    bySeries.keySet().forEach(series -> all.put(series, least(series)));
    all.values().removeIf(time -> time == Catalog.NO_WATERMARK);
    return all;
  }
}
