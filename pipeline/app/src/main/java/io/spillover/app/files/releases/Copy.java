package io.spillover.app.files.releases;

import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;
import io.spillover.study.table.Claim;
import io.spillover.study.table.Submission;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One sending of a record, past or planned.
 *
 * @param file the key of its {@link Edition}; null if another producer sent it
 */
record Copy(Submission record, long sentAt, @Nullable String file, Claim claim) {
  /**
   * As the pipeline ranks them. Copies that it cannot tell apart count as a live producer's if one
   * is, and else as a file's.
   */
  static final Comparator<Copy> RANK =
      Comparator.<Copy, Claim>comparing(Copy::claim, (a, b) -> a.beats(b) ? 1 : b.beats(a) ? -1 : 0)
          .thenComparingInt(copy -> copy.file() != null ? 1 : copy.record().row() == null ? 2 : 0);

  /** What it says, wherever it stood in its file. */
  Submission content() {
    return record.withRow(0);
  }

  boolean isNamed() {
    return file != null && Edition.of(file).isNamed();
  }

  void write(ByteWriter out) {
    record.write(out);
    claim.write(out.whole(sentAt).flag(file != null).text(Objects.toString(file, "")));
  }

  static Copy read(String series, ByteReader in) {
    Submission record = Submission.read(series, in);
    long sentAt = in.whole();
    boolean ours = in.flag();
    String file = in.text();
    return new Copy(record, sentAt, ours ? file : null, Claim.read(in));
  }
}
