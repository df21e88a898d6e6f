package io.spillover.streams.topology;

import io.spillover.streams.Markers;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.PeriodRange;
import io.spillover.study.plan.Retention;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;

/**
 * For each series, the first period that a stage keeps. It follows {@link Markers#RETENTION}, so no
 * stage is ahead of the one before it, and it is stored: what has expired stays so after an edit.
 */
final class RetentionCutoff {
  private final PrefixedStore entries;
  private final Study study;
  private final Retention retention;
  private final Map<String, Integer> firstKept = new HashMap<>();

  RetentionCutoff(StageContext stage, String store, InstanceContext instance) {
    entries = stage.store(store, 'x');
    study = instance.study();
    retention = new Retention(study, instance.jobs());
    entries.scanAll((key, value) -> firstKept.put(key.string(), value.varInt()));
  }

  /** Takes note of a watermark or a marker, and says whether more has expired. */
  boolean advance(String name, long time) {
    if (!name.equals(Markers.RETENTION)) {
      return false;
    }
    Map<String, Integer> risen = retention.firstKept(study.frequency().periodOf(time));
    risen.entrySet().removeIf(next -> next.getValue() <= firstKept(next.getKey()));
    risen.forEach(
        (series, period) -> entries.put(key -> key.string(series), value -> value.varLong(period)));
    firstKept.putAll(risen);
    return !risen.isEmpty();
  }

  boolean isSet() {
    return !firstKept.isEmpty();
  }

  int firstKept(String series) {
    return firstKept.getOrDefault(series, -PeriodRange.FOREVER);
  }

  boolean hasExpired(String series, int period) {
    return isSet() && period != Table.EVERY_PERIOD && period < firstKept(series);
  }

  /** The first of the study's periods whose results read nothing that has expired. */
  int firstComputable() {
    return retention.firstComputable(firstKept);
  }

  /** The marker that the current tables justify. */
  OptionalLong confirmed(TableCatalog catalog) {
    return retention.confirmedPresent(catalog).stream()
        .mapToLong(study.frequency()::start)
        .findAny();
  }
}
