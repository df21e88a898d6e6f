package io.spillover.streams;

import io.spillover.study.Series;
import io.spillover.study.Span;
import io.spillover.study.Study;
import io.spillover.study.job.Retention;
import io.spillover.study.table.Table;
import java.util.HashMap;
import java.util.Map;

/**
 * For each series, the first period that a stage keeps. It follows the stage's own watermarks, so
 * no stage is ahead of the one before it, and it is stored: what has expired stays so after an
 * edit.
 */
final class Horizon {
  private final Drawer drawer;
  private final Study study;
  private final Retention retention;
  private final Map<String, Integer> firstKept = new HashMap<>();

  Horizon(Stage stage, String store, Shared shared) {
    drawer = stage.drawer(store, 'x');
    study = shared.study();
    retention = new Retention(study, shared.jobs());
    drawer.scanAll((key, value) -> firstKept.put(key.text(), value.integer()));
  }

  /** Takes note of a watermark, and says whether more has expired. */
  boolean advance(String series, long watermark) {
    Series moved = study.series().get(series);
    if (moved == null) {
      return false;
    }
    Map<String, Integer> risen = new HashMap<>(retention.firstKept(moved, watermark));
    risen.entrySet().removeIf(next -> next.getValue() <= firstKept(next.getKey()));
    risen.forEach(
        (name, period) -> drawer.put(key -> key.text(name), value -> value.whole(period)));
    firstKept.putAll(risen);
    return !risen.isEmpty();
  }

  boolean isSet() {
    return !firstKept.isEmpty();
  }

  int firstKept(String series) {
    return firstKept.getOrDefault(series, -Span.FOREVER);
  }

  boolean hasExpired(String series, int period) {
    return isSet() && period != Table.EVERY_PERIOD && period < firstKept(series);
  }

  /** The first of the study's periods whose results read nothing that has expired. */
  int firstWhole() {
    return retention.firstWhole(firstKept);
  }
}
