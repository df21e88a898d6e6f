package io.spillover.app.files.ingest;

import io.spillover.app.files.Spool;
import io.spillover.study.series.Series;
import io.spillover.study.table.Admission;
import io.spillover.study.table.InputRecord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sent records by series and identity, on disk, in hash buckets that are loaded one at a time. */
final class SentRecords implements AutoCloseable {
  static final int BUCKETS = 256;

  private final Spool<String> spool = new Spool<>();
  private final Set<String> series = new HashSet<>();

  void add(Admission.Admitted admitted, InputRecord record, long sentAt, @Nullable String file) {
    String name = admitted.series().name();
    series.add(name);
    SentRecord sent = new SentRecord(record, sentAt, file, admitted.version());
    // The high bits of a product, since a bucket's own map uses the hash's low bits.
    int bucket = (admitted.identity().hashCode() * 0x9E3779B9) >>> 24;
    spool.append(bucket + "/" + name, out -> sent.write(out.string(admitted.identity())));
  }

  boolean has(Series wanted) {
    return series.contains(wanted.name());
  }

  Map<String, List<SentRecord>> bucket(Series wanted, int bucket) {
    Map<String, List<SentRecord>> records = new LinkedHashMap<>();
    spool.forEach(
        bucket + "/" + wanted.name(),
        in ->
            records
                .computeIfAbsent(in.string(), unused -> new ArrayList<>(2))
                .add(SentRecord.read(wanted.name(), in)));
    return records;
  }

  @Override
  public void close() {
    spool.close();
  }
}
