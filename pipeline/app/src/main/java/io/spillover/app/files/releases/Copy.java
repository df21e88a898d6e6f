package io.spillover.app.files.releases;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.RecordVersion;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One sending of a record, past or planned.
 *
 * @param file the key of its {@link Edition}; null if another producer sent it
 */
record Copy(InputRecord record, long sentAt, @Nullable String file, RecordVersion claim) {
  /**
   * As the pipeline ranks them. Copies that it cannot tell apart count as a live producer's if one
   * is, and else as a file's.
   */
  static final Comparator<Copy> RANK =
      Comparator.<Copy, RecordVersion>comparing(
              Copy::claim, (a, b) -> a.supersedes(b) ? 1 : b.supersedes(a) ? -1 : 0)
          .thenComparingInt(copy -> copy.file() != null ? 1 : copy.record().row() == null ? 2 : 0);

  /** What it says, wherever it stood in its file. */
  InputRecord content() {
    return record.withRow(0);
  }

  boolean isNamed() {
    return file != null && Edition.of(file).isNamed();
  }

  void write(ByteWriter out) {
    record.write(out);
    claim.write(out.varLong(sentAt).bool(file != null).string(Objects.toString(file, "")));
  }

  static Copy read(String series, ByteReader in) {
    InputRecord record = InputRecord.read(series, in);
    long sentAt = in.varLong();
    boolean ours = in.bool();
    String file = in.string();
    return new Copy(record, sentAt, ours ? file : null, RecordVersion.read(in));
  }
}
