package io.spillover.app.files;

import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;
import io.spillover.study.table.Rejection;

/**
 * A row or a message that cannot be used.
 *
 * @param origin its file and line, or its topic, partition and offset
 * @param text a row's cells
 */
public record BadRow(String series, String origin, Rejection rejection, String text) {
  public String describe() {
    return origin + (series.isEmpty() ? "" : " (" + series + ")") + ": " + rejection.reason();
  }

  void write(ByteWriter out) {
    out.text(series).text(origin).text(rejection.code().name()).text(rejection.reason()).text(text);
  }

  static BadRow read(ByteReader in) {
    return new BadRow(
        in.text(),
        in.text(),
        new Rejection(Rejection.Code.valueOf(in.text()), in.text()),
        in.text());
  }
}
