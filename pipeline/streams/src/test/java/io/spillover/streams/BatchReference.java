package io.spillover.streams;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.streams.codec.InputMessages;
import io.spillover.streams.codec.TableId;
import io.spillover.study.Cell;
import io.spillover.study.plan.Jobs;
import io.spillover.study.result.Result;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Admission;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.CellState;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.RecordVersion;
import io.spillover.study.table.Rejection;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/**
 * The results that follow from some input, computed all at once on the heap. The stream is held to
 * these here, and the {@code fit} command in the app's tests.
 */
public final class BatchReference {
  private final Study study;
  private final TableCatalog catalog;
  private final Map<Identity, RecordVersion> latest = new HashMap<>();

  private record Identity(Series series, String id) {}

  private BatchReference(Study study) {
    this.study = study;
    catalog = new TableCatalog(study);
  }

  /** In the order of the result files. Messages that cannot be used are left out. */
  public static List<Result> results(Study study, List<SentMessage> input) {
    BatchReference batch = new BatchReference(study);
    for (int offset = 0; offset < input.size(); offset++) {
      try {
        batch.read(input.get(offset), offset);
      } catch (Rejection | UnreadableMessageException rejected) {
        // It counts for nothing.
      }
    }
    TableResolver tables = batch.tables();
    return Jobs.of(study).stream()
        .flatMap(
            job ->
                job.periods(study, batch.catalog.published())
                    .periods()
                    .mapToObj(period -> job.run(job.gather(period, tables))))
        .toList();
  }

  private void read(SentMessage sent, int offset) throws Rejection, UnreadableMessageException {
    Admission admission = new Admission(study);
    SpecificRecord message = Wire.decode(sent.value());
    long now = System.currentTimeMillis();
    if (message instanceof Watermark watermark) {
      Series series = admission.series(watermark.getSeries().toString());
      catalog.advance(
          series, admission.watermark(series, InputMessages.millis(watermark.getTime()), now));
      return;
    }
    InputRecord input = InputMessages.record(message);
    Admission.Admitted record =
        admission.admit(input, sent.time(), now, () -> Integer.toString(offset));
    CellEntry entry = record.version().entry();
    if (entry != null && input.row() == null) {
      catalog.advanceEventTime(record.series(), entry.time());
    }
    latest.merge(
        new Identity(record.series(), record.identity()),
        record.version().at(sent.partition(), offset),
        (held, next) -> next.supersedes(held) ? next : held);
  }

  private TableResolver tables() {
    Map<TableId, Map<Cell, CellState>> cells = new HashMap<>();
    latest.forEach(
        (identity, version) -> {
          CellEntry entry = version.entry();
          if (entry != null) {
            CellState cell =
                cells
                    .computeIfAbsent(
                        new TableId(identity.series().name(), entry.period()),
                        id -> new HashMap<>())
                    .computeIfAbsent(entry.cell(), same -> new CellState());
            if (identity.series().kind() == Series.Kind.SUM) {
              cell.count(entry, 1);
            } else {
              cell.offer(entry);
            }
          }
        });
    Map<TableId, Table> tables = new HashMap<>();
    cells.forEach(
        (id, states) -> {
          Table.Builder table = new Table.Builder();
          states.forEach(table::add);
          tables.put(id, table.build());
          catalog.replace(study.series(id.series()), id.period(), null, tables.get(id));
        });
    return new TableResolver(
        catalog,
        (series, period) -> tables.get(new TableId(series.name(), period)),
        Long.MAX_VALUE);
  }
}
