package io.spillover.study.expression;

/** Arithmetic in which NaN is missing: a missing operand or a non-finite result gives NaN. */
public final class Operation {
  private Operation() {}

  /** A function of one value. */
  public enum Unary {
    NEGATE,
    LOG,
    LOG1P,
    EXP,
    SQRT,
    ABS,
    IDENTITY;

    public double apply(double x) {
      return finite(
          switch (this) {
            case NEGATE -> -x;
            case LOG -> StrictMath.log(x);
            case LOG1P -> StrictMath.log1p(x);
            case EXP -> StrictMath.exp(x);
            case SQRT -> Math.sqrt(x);
            case ABS -> Math.abs(x);
            case IDENTITY -> x;
          });
    }
  }

  /** A function of two values; a comparison gives 1 or 0. */
  public enum Binary {
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*"),
    DIVIDE("/"),
    POWER("^"),
    AT_MOST("<="),
    AT_LEAST(">="),
    LESS("<"),
    GREATER(">"),
    EQUAL("=="),
    UNEQUAL("!=");

    final String symbol;

    Binary(String symbol) {
      this.symbol = symbol;
    }

    public double apply(double a, double b) {
      if (Double.isNaN(a) || Double.isNaN(b)) {
        return Double.NaN;
      }
      return finite(
          switch (this) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> StrictMath.pow(a, b);
            case AT_MOST -> a <= b ? 1 : 0;
            case AT_LEAST -> a >= b ? 1 : 0;
            case LESS -> a < b ? 1 : 0;
            case GREATER -> a > b ? 1 : 0;
            case EQUAL -> a == b ? 1 : 0;
            case UNEQUAL -> a != b ? 1 : 0;
          });
    }
  }

  /** The value itself if finite, with −0 as 0; otherwise missing. */
  public static double finite(double value) {
    return Double.isFinite(value) ? value + 0.0 : Double.NaN;
  }
}
