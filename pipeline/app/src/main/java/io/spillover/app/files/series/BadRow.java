package io.spillover.app.files.series;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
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
    out.string(series)
        .string(origin)
        .string(rejection.code().name())
        .string(rejection.reason())
        .string(text);
  }

  public static BadRow read(ByteReader in) {
    return new BadRow(
        in.string(),
        in.string(),
        new Rejection(Rejection.Code.valueOf(in.string()), in.string()),
        in.string());
  }
}
