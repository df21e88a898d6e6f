package io.spillover.app.files.series;

import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;
import io.spillover.study.table.Rejection;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A row or a message that cannot be used.
 *
 * @param origin its file and line, or its topic, partition and offset
 * @param text a row's cells
 */
public record BadRow(String series, String origin, Rejection rejection, String text) {
  private static final Pattern IN_FILE = Pattern.compile("(?s)(.*):(\\d+)");

  /** Empty for a message. */
  public String file() {
    return part(1);
  }

  public String line() {
    return part(2);
  }

  private String part(int group) {
    Matcher parts = IN_FILE.matcher(origin);
    return parts.matches() ? parts.group(group) : "";
  }

  public String describe() {
    return origin + (series.isEmpty() ? "" : " (" + series + ")") + ": " + rejection.reason();
  }

  public void write(ByteWriter out) {
    out.text(series).text(origin).text(rejection.code().name()).text(rejection.reason()).text(text);
  }

  public static BadRow read(ByteReader in) {
    return new BadRow(
        in.text(),
        in.text(),
        new Rejection(Rejection.Code.valueOf(in.text()), in.text()),
        in.text());
  }
}
