package io.spillover.app.files;

import io.spillover.study.UserError;
import io.spillover.study.Words;

/** The size of the largest row that is read, in any format. */
public final class TableLimits {
  /** As many as Stata allows, which is more than any spreadsheet does. */
  public static final int MAX_COLUMNS = 120_000;

  /** Enough for the outline of a country in one cell. */
  public static final int MAX_ROW_CHARACTERS = 16_000_000;

  private TableLimits() {}

  /** {@code place} is the file, with the line if there is one. */
  public static UserError tooWide(String place) {
    return new UserError(
        "%s: there are more than %s; keep only those that the study reads, and give each record its own row"
            .formatted(place, Words.count(MAX_COLUMNS, "column")));
  }

  public static UserError tooLong(String place) {
    return new UserError(
        "%s: the row has more than %s; close every quote, or remove the column that is so long"
            .formatted(place, Words.count(MAX_ROW_CHARACTERS, "character")));
  }
}
