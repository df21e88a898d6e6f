package io.spillover.app.files.cells;

import io.spillover.app.files.cells.MarkVotes.Form;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat.Decimal;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file's column. Unless the study gives the decimal mark, the column's own
 * cells vote on it when it first matters.
 */
public final class NumberColumn {
  private final boolean given;
  private final Dialect dialect;
  private final Survey<String> column;
  private final Survey<String> wholeFile;
  private @Nullable Decimal decimal;
  private @Nullable MarkVotes votes;
  private @Nullable MarkVotes fileVotes;
  private @Nullable String doubted;

  public NumberColumn(
      @Nullable Decimal given, Dialect dialect, Survey<String> column, Survey<String> wholeFile) {
    this.given = given != null;
    this.dialect = dialect;
    this.column = column.parts(cell -> Stream.of(isTyped(cell) ? "" : cell));
    this.wholeFile = wholeFile;
    decimal = given;
  }

  /** NaN if the cell is not a number. */
  public double read(String cell) throws Ambiguity {
    if (Numbers.isPlain(cell, 0) || (!given && isTyped(cell))) {
      return Double.parseDouble(cell);
    }
    if (!given && Numbers.isAmbiguous(cell)) {
      MarkVotes shown = votes(cell);
      boolean comma = cell.contains(",");
      if (!isCertain(shown) && (comma || !pointStands(cell, shown))) {
        throw new Ambiguity(Numbers.ambiguity(cell), comma && shown.hasFewCommas());
      }
    } else if (!given && votes == null && Numbers.shownBy(cell) != null) {
      votes(cell);
    }
    return Numbers.read(cell, Objects.requireNonNullElse(decimal, Decimal.POINT));
  }

  /** Why a cell that {@link #read} refused is no number. */
  public String problem(String cell) {
    Decimal shown = Numbers.shownBy(cell);
    return shown != null && shown != decimal
        ? "has another decimal mark than its column; write it alike, or set 'decimal'"
        : Numbers.NO_NUMBER + ", leave the cell empty, or list the code under 'missing'";
  }

  /** What to tell the user if cells such as 1.234 were given a decimal point by custom alone. */
  public Optional<String> doubt() {
    return Optional.ofNullable(doubted)
        .map(
            cell ->
                Words.quote(cell)
                    + " and its like were read with a decimal point, but it "
                    + Numbers.ambiguity(cell));
  }

  private boolean isTyped(String cell) {
    return dialect == Dialect.TYPED && !Double.isNaN(Words.number(cell));
  }

  private MarkVotes votes(String first) {
    if (votes == null) {
      votes = new MarkVotes(column, first.contains(",") || dialect == Dialect.SEMICOLONS);
      boolean strayCommas = dialect != Dialect.SEMICOLONS && !commasOutweigh(votes);
      decimal =
          votes.points() + votes.commas() == 0
              ? Numbers.shownBy(first)
              : votes.commas() > votes.points() && !strayCommas ? Decimal.COMMA : Decimal.POINT;
    }
    return votes;
  }

  /** One stray 1,5 must not turn a column of 1.234 into thousands. */
  private static boolean commasOutweigh(MarkVotes shown) {
    return shown.of(Form.GROUPED_BY_POINTS) > 0 || shown.commas() >= shown.of(Form.UNCLEAR_POINT);
  }

  /** Whether the mark is sure enough to tell a group of thousands from a fraction. */
  private boolean isCertain(MarkVotes shown) {
    if (decimal == Decimal.COMMA) {
      return shown.points() == 0 && commasOutweigh(shown);
    }
    // Between semicolons, one stray 0.5 must not turn a column of 1,234 into thousands.
    return decimal == Decimal.POINT
        && shown.commas() == 0
        && (dialect != Dialect.SEMICOLONS || shown.points() >= shown.of(Form.UNCLEAR_COMMA));
  }

  /** Whether nothing speaks against the usual reading of a cell such as 1.234. */
  private boolean pointStands(String cell, MarkVotes shown) {
    if (decimal != null || dialect == Dialect.COMMAS) {
      return decimal != Decimal.COMMA;
    }
    if (fileVotes == null) {
      fileVotes = new MarkVotes(wholeFile, false);
    }
    if (fileVotes.commas() > fileVotes.points()) {
      return false;
    }
    if (dialect != Dialect.SEMICOLONS || fileVotes.points() > 0 || shown.of(Form.LONG_WHOLE) > 0) {
      return true;
    }
    doubted = Objects.requireNonNullElse(doubted, cell);
    // 987 beside 1.234 and 12.500 is how a spreadsheet writes counts.
    return shown.of(Form.SHORT_WHOLE) == 0;
  }
}
