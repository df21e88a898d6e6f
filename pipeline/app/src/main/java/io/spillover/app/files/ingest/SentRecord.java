package io.spillover.app.files.ingest;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.RecordVersion;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A record with its send time and its file. It was sent before, or is about to be.
 *
 * @param file the key of its {@link FileVersion}; null if another producer sent it
 */
record SentRecord(InputRecord record, long sentAt, @Nullable String file, RecordVersion version) {
  /**
   * The pipeline's order, in which the latest version is the greatest. Of equal records, a live
   * producer's comes last, and a file's before that.
   */
  static final Comparator<SentRecord> PRECEDENCE =
      Comparator.<SentRecord, RecordVersion>comparing(
              SentRecord::version, (a, b) -> a.supersedes(b) ? 1 : b.supersedes(a) ? -1 : 0)
          .thenComparingInt(sent -> sent.file() != null ? 1 : sent.record().row() == null ? 2 : 0);

  /** The record without its row number. */
  InputRecord content() {
    return record.withRow(0);
  }

  boolean hasFileName() {
    return file != null && FileVersion.of(file).hasFileName();
  }

  void write(ByteWriter out) {
    record.write(out);
    version.write(out.varLong(sentAt).bool(file != null).string(Objects.toString(file, "")));
  }

  static SentRecord read(String series, ByteReader in) {
    InputRecord record = InputRecord.read(series, in);
    long sentAt = in.varLong();
    boolean fromFile = in.bool();
    String file = in.string();
    return new SentRecord(record, sentAt, fromFile ? file : null, RecordVersion.read(in));
  }
}
