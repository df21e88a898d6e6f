package io.spillover.streams.topology;

import io.spillover.streams.InternalNames;
import io.spillover.streams.codec.TableId;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.streams.store.TableStore;
import io.spillover.streams.store.Watermarks;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.job.Job;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import java.util.ConcurrentModificationException;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/**
 * Reads the tables of a local planner from outside its thread, by an interactive query. Any
 * partition will do, since each holds them all.
 */
final class PlannerQuery {
  private static final int ATTEMPTS = 5;
  private static final Table UNREAD = new Table.Builder().build();

  private final Study study;
  private final TableStore tableStore;
  private final PrefixedStore storedWatermarks;
  private final int partitions;

  private PlannerQuery(Study study, ReadOnlyKeyValueStore<Bytes, byte[]> store, int partitions) {
    this.study = study;
    this.partitions = partitions;
    tableStore = new TableStore(prefixLetter -> new PrefixedStore(store, prefixLetter));
    storedWatermarks = new PrefixedStore(store, PlannerStage.WATERMARKS_PREFIX);
  }

  /** A job's inputs as they stand; empty if no planner is at work on this instance. */
  static Optional<Inputs> gather(
      KafkaStreams streams, Study study, int partitions, Job job, int period) {
    for (int partition = 0; partition < partitions; partition++) {
      try {
        ReadOnlyKeyValueStore<Bytes, byte[]> store =
            streams.store(
                StoreQueryParameters.fromNameAndType(
                        InternalNames.PLANNER, QueryableStoreTypes.<Bytes, byte[]>keyValueStore())
                    .withPartition(partition));
        return Optional.of(
            job.gather(period, new PlannerQuery(study, store, partitions).archive()));
      } catch (InvalidStateStoreException elsewhere) {
        // Another instance has this partition, or it is on the move; the next may be here.
      }
    }
    return Optional.empty();
  }

  private TableResolver archive() {
    TableCatalog catalog = new TableCatalog(study);
    // Only a study that takes its units from the records needs every table read.
    boolean unitsFromTables = study.units() instanceof Units.Named;
    for (TableId id : tableStore.ids()) {
      Series series = study.series().get(id.series());
      if (series != null) {
        catalog.replace(
            series, id.period(), null, unitsFromTables ? load(series, id.period()) : UNREAD);
      }
    }
    new Watermarks(storedWatermarks, partitions).addTo(catalog);
    return new TableResolver(catalog, this::load, 0);
  }

  /** The planner goes on working, and may replace a table between two of its chunks. */
  private Table load(Series series, int period) {
    for (int attempt = 1; ; attempt++) {
      try {
        return tableStore.load(series, period);
      } catch (ConcurrentModificationException replaced) {
        if (attempt == ATTEMPTS) {
          throw replaced;
        }
      }
    }
  }
}
