package io.spillover.app.files;

import io.spillover.study.FileFormat.Decimal;
import io.spillover.study.Words;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file's column. Unless the study gives the decimal mark, the column's own
 * cells vote on it when it first matters.
 */
final class NumberColumn {
  private static final int ENOUGH_VOTES = 200;
  private static final int ENOUGH_ROWS = 10_000;

  private final RawRows.Dialect dialect;
  private final Consumer<Predicate<String>> survey;
  private final boolean given;
  private @Nullable Decimal decimal;

  /** Whether the mark is sure enough to read a cell such as 1,234. */
  private boolean certain;

  private boolean surveyed;
  private int points;
  private int commas;
  private int dotted;
  private int seen;

  /** {@code survey} shows the column's cells for as long as it is told true. */
  NumberColumn(
      @Nullable Decimal given, RawRows.Dialect dialect, Consumer<Predicate<String>> survey) {
    this.dialect = dialect;
    this.survey = survey;
    decimal = given;
    this.given = given != null;
  }

  /** NaN if the cell is not a number. */
  double read(String cell) throws Ambiguity {
    if (Numbers.isPlain(cell, 0) || (!given && isTyped(cell))) {
      return Double.parseDouble(cell);
    }
    if (!given && !surveyed && (Numbers.shownBy(cell) != null || Numbers.isAmbiguous(cell))) {
      vote(cell);
    }
    boolean conventional = readsAsPoint(cell) && decimal != Decimal.COMMA;
    if (!given && !certain && !conventional && Numbers.isAmbiguous(cell)) {
      throw new Ambiguity(Numbers.ambiguity(cell));
    }
    return Numbers.read(cell, Objects.requireNonNullElse(decimal, Decimal.POINT));
  }

  /** Why a cell that {@link #read} refused is no number. */
  String problem(String cell) {
    Decimal shown = Numbers.shownBy(cell);
    return shown != null && shown != decimal
        ? "has another decimal mark than its column; write it alike, or set 'decimal'"
        : Numbers.NO_NUMBER + ", leave the cell empty, or list the code under 'missing'";
  }

  private boolean isTyped(String cell) {
    return dialect == RawRows.Dialect.TYPED && !Double.isNaN(Words.number(cell));
  }

  private boolean readsAsPoint(String cell) {
    return dialect != RawRows.Dialect.SEMICOLONS && !cell.contains(",");
  }

  private void vote(String first) {
    surveyed = true;
    survey.accept(
        cell -> {
          if (!Numbers.isPlain(cell, 0) && !isTyped(cell)) {
            Decimal vote = Numbers.shownBy(cell);
            points += vote == Decimal.POINT ? 1 : 0;
            commas += vote == Decimal.COMMA ? 1 : 0;
            dotted += readsAsPoint(cell) && Numbers.isAmbiguous(cell) ? 1 : 0;
          }
          boolean enough = ++seen >= ENOUGH_ROWS && (points + commas > 0 || readsAsPoint(first));
          return points + commas < ENOUGH_VOTES && !enough;
        });
    decimal =
        points + commas == 0
            ? Numbers.shownBy(first)
            : commas > points ? Decimal.COMMA : Decimal.POINT;
    // One stray 1,5 must not turn a column of 1.234 into thousands.
    certain =
        decimal != null
            && Math.min(points, commas) == 0
            && (decimal == Decimal.POINT || commas >= dotted);
  }
}
