package io.spillover.study.plan;

import io.spillover.study.PeriodRange;
import io.spillover.study.job.Job;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Which tables a study with {@code retention} can do without: those that no published result reads.
 * Levels and undated records hold until replaced, and are always kept.
 */
public final class Retention {
  private final Study study;

  /** For each series that can expire, how many of the study's periods back any result reads it. */
  private final Map<String, Integer> lookBack = new HashMap<>();

  public Retention(Study study, List<Job> jobs) {
    this.study = study;
    for (Series series : study.series().values()) {
      if (series.kind() != Series.Kind.LEVEL) {
        lookBack.put(
            series.name(), jobs.stream().mapToInt(job -> job.lookBack(series)).max().orElse(0));
      }
    }
  }

  /** For each series, the first of its periods to keep once some series has this watermark. */
  public Map<String, Integer> firstKept(Series moved, long watermark) {
    Map<String, Integer> first = new HashMap<>();
    TableCatalog.firstRetained(study, moved, watermark)
        .ifPresent(
            published ->
                lookBack.forEach(
                    (name, back) -> {
                      Series series = study.series(name);
                      first.put(
                          name,
                          series.frequency().serving(study.frequency(), published - back)
                              - series.carry());
                    }));
    return first;
  }

  /** The first of the study's periods whose results read nothing that has expired. */
  public int firstComputable(Map<String, Integer> firstKept) {
    int first = -PeriodRange.FOREVER;
    for (Map.Entry<String, Integer> back : lookBack.entrySet()) {
      Series series = study.series(back.getKey());
      Integer kept = firstKept.get(series.name());
      if (kept != null) {
        PeriodRange served =
            series.frequency().served(study.frequency(), PeriodRange.of(kept + series.carry()));
        first = Math.max(first, served.first() + back.getValue());
      }
    }
    return first;
  }
}
