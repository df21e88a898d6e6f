package io.spillover.study.series;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a file is written. What is null or empty is found from the file.
 *
 * @param entry the table's name in a zip archive, or a pattern for it
 * @param sheets the names of the sheets or the layer that hold the table, or patterns for them
 * @param records the dotted name of the list of records inside a JSON document
 * @param headerLine the line of the header, from 1
 * @param columns the names of the columns, in place of a header
 * @param century the first of the 100 years in which two-digit years lie
 * @param labelled the columns that give their value labels in place of their numbers
 */
public record FileFormat(
    @Nullable String entry,
    List<String> sheets,
    @Nullable String records,
    @Nullable Charset encoding,
    @Nullable Character delimiter,
    @Nullable Quote quote,
    @Nullable Long headerLine,
    List<String> columns,
    @Nullable Decimal decimal,
    @Nullable DateOrder dates,
    @Nullable NumericDates numericDates,
    @Nullable Integer century,
    @Nullable List<String> labelled) {
  public static final FileFormat DETECTED = ofTable(null, null);

  /** The mark before a number's fraction. The other one may group thousands. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** How to read a date such as 03/04/2020 or 03-04-20. */
  public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST,
    YEAR_FIRST
  }

  /** What a number in a column of times counts. */
  public enum NumericDates {
    /** A spreadsheet's days, of which 1 January 1900 is the first. */
    SERIAL,
    /** The days since 1 January 1904, as in older spreadsheets for the Mac. */
    SERIAL_1904,
    EPOCH_DAYS,
    EPOCH_SECONDS,
    EPOCH_MILLIS,
    EPOCH_MICROS
  }

  /** Whether quotation marks enclose cells, or are ordinary characters. */
  public enum Quote {
    DOUBLE,
    NONE
  }

  /** Names the table inside a file, and leaves all else to be found. */
  public static FileFormat ofTable(@Nullable String entry, @Nullable String sheet) {
    return new FileFormat(
        entry,
        sheet == null ? List.of() : List.of(sheet),
        null,
        null,
        null,
        null,
        null,
        List.of(),
        null,
        null,
        null,
        null,
        null);
  }

  /** The first of {@link #sheets}. */
  public @Nullable String sheet() {
    return sheets.isEmpty() ? null : sheets.get(0);
  }
}
