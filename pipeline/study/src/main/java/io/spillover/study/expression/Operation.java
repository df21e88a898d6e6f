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
    ASINH,
    LOGIT,
    /** Marks values as the codes of categories, which a formula turns into dummies. */
    FACTOR,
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
            case ASINH -> asinh(x);
            case LOGIT -> StrictMath.log(x / (1 - x));
            case IDENTITY, FACTOR -> x;
          });
    }

    /** The derivative; not finite where there is none. */
    public double slope(double x) {
      return switch (this) {
        case NEGATE -> -1;
        case LOG -> 1 / x;
        case LOG1P -> 1 / (1 + x);
        case EXP -> StrictMath.exp(x);
        case SQRT -> 0.5 / Math.sqrt(x);
        case ABS -> x == 0 ? Double.NaN : Math.signum(x);
        case ASINH -> 1 / StrictMath.hypot(1, x);
        case LOGIT -> 1 / (x * (1 - x));
        case FACTOR -> 0;
        case IDENTITY -> 1;
      };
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

    boolean isComparison() {
      return switch (this) {
        case ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER -> false;
        case AT_MOST, AT_LEAST, LESS, GREATER, EQUAL, UNEQUAL -> true;
      };
    }

    /** The derivative by a; not finite where there is none. A comparison counts as flat. */
    public double leftSlope(double a, double b) {
      return switch (this) {
        case ADD, SUBTRACT -> 1;
        case MULTIPLY -> b;
        case DIVIDE -> 1 / b;
        case POWER -> b == 0 ? 0 : b * StrictMath.pow(a, b - 1);
        default -> 0;
      };
    }

    /** Likewise by b. */
    public double rightSlope(double a, double b) {
      return switch (this) {
        case ADD -> 1;
        case SUBTRACT -> -1;
        case MULTIPLY -> a;
        case DIVIDE -> -a / b / b;
        case POWER -> a == 0 && b > 0 ? 0 : StrictMath.pow(a, b) * StrictMath.log(a);
        default -> 0;
      };
    }
  }

  /** ln(x + √(1 + x²)), in forms that neither cancel near 0 nor overflow. */
  private static double asinh(double x) {
    double size = Math.abs(x);
    return Math.copySign(
        size > 1e9
            ? StrictMath.log(size) + StrictMath.log(2)
            : StrictMath.log1p(size + size * size / (1 + Math.sqrt(1 + size * size))),
        x);
  }

  /** The value itself if finite, with −0 as 0; otherwise missing. */
  public static double finite(double value) {
    return Double.isFinite(value) ? value + 0.0 : Double.NaN;
  }
}
