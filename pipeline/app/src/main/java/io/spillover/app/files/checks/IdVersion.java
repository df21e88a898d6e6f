package io.spillover.app.files.checks;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.table.RecordVersion;

/**
 * One row's version of a record.
 *
 * @param id the record's own, or else what identifies it
 * @param row its line, numbered across the series' {@link Origins}
 */
public record IdVersion(String id, long row, RecordVersion version) {
  public static IdVersion read(ByteReader in) {
    return new IdVersion(in.string(), in.varLong(), RecordVersion.read(in));
  }

  public void write(ByteWriter out) {
    version.write(out.string(id).varLong(row));
  }
}
