package io.spillover.study.series;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How a file is written. What is null is found from the file.
 *
 * @param entry the table's name in a zip archive, or a pattern for it
 * @param headerLine the line of the header, from 1
 */
public record FileFormat(
    @Nullable String entry,
    @Nullable String sheet,
    @Nullable Charset encoding,
    @Nullable Character delimiter,
    @Nullable Long headerLine,
    @Nullable Decimal decimal,
    @Nullable DateOrder dates) {
  public static final FileFormat DETECTED =
      new FileFormat(null, null, null, null, null, null, null);

  /** The mark before a number's fraction. The other one may group thousands. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** How to read a date such as 03/04/2020. */
  public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST
  }
}
