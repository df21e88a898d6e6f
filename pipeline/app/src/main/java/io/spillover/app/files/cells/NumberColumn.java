package io.spillover.app.files.cells;

import io.spillover.app.files.cells.DecimalMarkCounts.Form;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat.Decimal;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file's column. Unless the study gives the decimal mark, it is inferred
 * from the column's cells when it is first needed.
 */
public final class NumberColumn {
  private final boolean given;
  private final Dialect dialect;
  private final Scan<String> column;
  private final Scan<String> wholeFile;
  private @Nullable Decimal decimal;
  private @Nullable DecimalMarkCounts counts;
  private @Nullable DecimalMarkCounts fileCounts;
  private @Nullable String ambiguousExample;

  public NumberColumn(
      @Nullable Decimal given, Dialect dialect, Scan<String> column, Scan<String> wholeFile) {
    this.given = given != null;
    this.dialect = dialect;
    this.column = column.flatMap(cell -> Stream.of(isTyped(cell) ? "" : cell));
    this.wholeFile = wholeFile;
    decimal = given;
  }

  /** NaN if the cell is not a number. */
  public double read(String cell) throws AmbiguousCellException {
    if (Numbers.isPlain(cell, 0) || (!given && isTyped(cell))) {
      return Double.parseDouble(cell);
    }
    if (!given && Numbers.isAmbiguous(cell)) {
      DecimalMarkCounts found = counts(cell);
      boolean comma = cell.contains(",");
      if (!isCertain(found) && (comma || !assumesPoint(cell, found))) {
        throw new AmbiguousCellException(Numbers.ambiguity(cell), comma && found.hasFewCommas());
      }
    } else if (!given && counts == null && Numbers.decimalMarkOf(cell) != null) {
      counts(cell);
    }
    return Numbers.read(cell, Objects.requireNonNullElse(decimal, Decimal.POINT));
  }

  /** Why a cell that {@link #read} refused is no number. */
  public String problem(String cell) {
    Decimal found = Numbers.decimalMarkOf(cell);
    return found != null && found != decimal
        ? "has another decimal mark than its column; write it alike, or set 'decimal'"
        : Numbers.NO_NUMBER + ", leave the cell empty, or list the code under 'missing'";
  }

  /**
   * What to tell the user if cells such as 1.234 were read with a decimal point for lack of
   * evidence.
   */
  public Optional<String> warning() {
    return Optional.ofNullable(ambiguousExample)
        .map(
            cell ->
                Words.quote(cell)
                    + " and its like were read with a decimal point, but it "
                    + Numbers.ambiguity(cell));
  }

  private boolean isTyped(String cell) {
    return dialect == Dialect.TYPED && !Double.isNaN(Words.number(cell));
  }

  private DecimalMarkCounts counts(String first) {
    if (counts == null) {
      counts = new DecimalMarkCounts(column, first.contains(",") || dialect == Dialect.SEMICOLONS);
      boolean isolatedCommas = dialect != Dialect.SEMICOLONS && !commasOutweigh(counts);
      decimal =
          counts.points() + counts.commas() == 0
              ? Numbers.decimalMarkOf(first)
              : counts.commas() > counts.points() && !isolatedCommas
                  ? Decimal.COMMA
                  : Decimal.POINT;
    }
    return counts;
  }

  /** A single 1,5 must not turn a column of 1.234 into thousands. */
  private static boolean commasOutweigh(DecimalMarkCounts found) {
    return found.of(Form.GROUPED_BY_POINTS) > 0 || found.commas() >= found.of(Form.AMBIGUOUS_POINT);
  }

  /** Whether the mark is sure enough to tell a group of thousands from a fraction. */
  private boolean isCertain(DecimalMarkCounts found) {
    if (decimal == Decimal.COMMA) {
      return found.points() == 0 && commasOutweigh(found);
    }
    // Between semicolons, a single 0.5 must not turn a column of 1,234 into thousands.
    return decimal == Decimal.POINT
        && found.commas() == 0
        && (dialect != Dialect.SEMICOLONS || found.points() >= found.of(Form.AMBIGUOUS_COMMA));
  }

  /** Whether a cell such as 1.234 may be read with a decimal point, as nothing contradicts that. */
  private boolean assumesPoint(String cell, DecimalMarkCounts found) {
    if (decimal != null || dialect == Dialect.COMMAS) {
      return decimal != Decimal.COMMA;
    }
    if (fileCounts == null) {
      fileCounts = new DecimalMarkCounts(wholeFile, false);
    }
    if (fileCounts.commas() > fileCounts.points()) {
      return false;
    }
    if (dialect != Dialect.SEMICOLONS
        || fileCounts.points() > 0
        || found.of(Form.LONG_INTEGER) > 0) {
      return true;
    }
    ambiguousExample = Objects.requireNonNullElse(ambiguousExample, cell);
    // 987 beside 1.234 and 12.500 is how a spreadsheet writes counts.
    return found.of(Form.SHORT_INTEGER) == 0;
  }
}
