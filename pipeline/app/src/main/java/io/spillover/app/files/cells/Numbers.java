package io.spillover.app.files.cells;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.FileFormat.Decimal;
import io.spillover.study.series.Series;
import io.spillover.study.table.Rejection;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the number in a cell, with either decimal mark and with grouped thousands. */
public final class Numbers {
  static final String NO_NUMBER = "is not a finite number; write one like 1234.5";

  /** The exact decimals of the least double are a little fewer. */
  private static final int MAX_LENGTH = 1100;

  /** Groups of three, or in India's manner of two and a last of three; or else an exponent. */
  private static final String FORM =
      "[+-]?(\\d*(M\\d*)?([eE][+-]?\\d+)?|([1-9]\\d{0,2}(?<gap>[G '])\\d{3}(\\k<gap>\\d{3}){0,9}"
          + "|[1-9]\\d?(G\\d\\d){1,9}G\\d{3})(M\\d*)?)";

  private static final Pattern WITH_POINT =
      Pattern.compile(FORM.replace("G", ",").replace("M", "\\."));
  private static final Pattern WITH_COMMA =
      Pattern.compile(FORM.replace("G", "\\.").replace("M", ","));
  private static final Pattern SPACE = Pattern.compile("\\p{Z}");

  private Numbers() {}

  /**
   * A cell as a finite number, under the series' {@code decimal} key.
   *
   * @throws Rejection if it is none, or could be two; the reason starts with the quoted cell
   */
  public static double parse(Series series, String cell) throws Rejection {
    Decimal decimal = series.columns().layout().format().decimal();
    if (decimal == null && cell.contains(",") && isAmbiguous(cell)) {
      throw new Rejection(Rejection.Code.BAD_VALUE, Words.quote(cell) + " " + ambiguity(cell));
    }
    double number =
        read(
            cell,
            decimal != null
                ? decimal
                : Objects.requireNonNullElse(decimalMarkOf(cell), Decimal.POINT));
    if (!Double.isFinite(number)) {
      throw new Rejection(Rejection.Code.BAD_VALUE, Words.quote(cell) + " " + NO_NUMBER);
    }
    return number;
  }

  /** NaN if the cell is no number with this mark. */
  public static double read(String cell, Decimal decimal) {
    boolean point = decimal == Decimal.POINT;
    if (isPlain(cell, point ? 1 : 0)) {
      return Double.parseDouble(cell);
    }
    if (cell.length() > MAX_LENGTH) {
      return Double.NaN;
    }
    String text = SPACE.matcher(cell).replaceAll(" ").replace('’', '\'').replace('−', '-');
    if (!(point ? WITH_POINT : WITH_COMMA).matcher(text).matches()) {
      return Double.NaN;
    }
    return Words.number(
        text.replace(" ", "").replace("'", "").replace(point ? "," : ".", "").replace(',', '.'));
  }

  /** Digits, after any minus, with at most so many points. */
  static boolean isPlain(String cell, int points) {
    int digits = 0;
    int left = points;
    for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c != '.' || left-- == 0) {
        return false;
      }
    }
    return digits > 0;
  }

  /** The one mark with which a cell is a number, if there is just one. */
  static @Nullable Decimal decimalMarkOf(String cell) {
    boolean point = !Double.isNaN(read(cell, Decimal.POINT));
    boolean comma = !Double.isNaN(read(cell, Decimal.COMMA));
    return point == comma ? null : point ? Decimal.POINT : Decimal.COMMA;
  }

  /** Whether the marks give two different numbers, as they can before three last digits. */
  static boolean isAmbiguous(String cell) {
    int mark = cell.length() - 4;
    return mark > 0
        && (cell.charAt(mark) == '.' || cell.charAt(mark) == ',')
        && Math.abs(read(cell, Decimal.POINT) - read(cell, Decimal.COMMA)) > 0;
  }

  static String ambiguity(String cell) {
    return "could be %s or %s; add 'decimal: point' for the first or 'decimal: comma' for the second"
        .formatted(
            text(read(cell, Decimal.POINT), FileFormat.DETECTED),
            text(read(cell, Decimal.COMMA), FileFormat.DETECTED));
  }

  /** A number as a cell that reads back the same under a format; nothing for NaN. */
  public static String text(double number, FileFormat format) {
    StringBuilder text = new StringBuilder();
    CsvText.appendNumber(text, number);
    return format.decimal() == Decimal.COMMA ? text.toString().replace('.', ',') : text.toString();
  }

  /** A float's 0.1 is 0.1, and not the double next to it. A whole number is exact. */
  public static String textOfFloat(float number, FileFormat format) {
    return text(
        number == Math.rint(number)
            ? number
            : Double.parseDouble(NumberOutput.toString(number, true)),
        format);
  }

  /** One without a fraction keeps all its digits, since it may be an id. */
  public static String text(BigDecimal number, FileFormat format) {
    return number.scale() == 0 ? number.toString() : text(number.doubleValue(), format);
  }

  /**
   * A decimal as binary formats store it: its digits in two's complement, and its scale.
   *
   * @throws NumberFormatException if it is empty, or far beyond the range of a double
   */
  public static String textOfDecimal(byte[] digits, int scale, FileFormat format) {
    if (digits.length > MAX_LENGTH || scale > MAX_LENGTH || scale < -MAX_LENGTH) {
      throw new NumberFormatException("a decimal has too many digits");
    }
    return text(new BigDecimal(new BigInteger(digits), scale), format);
  }
}
