package io.spillover.app.files.stata;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A column of a Stata file.
 *
 * @param width its bytes in each row
 * @param time what its numbers count, if its display format shows them as times
 * @param labelSet the name of its value labels; empty if it has none
 */
record StataVariable(String name, Type type, int width, @Nullable StataTime time, String labelSet) {
  /** How a value is stored. */
  enum Type {
    BYTE(1, 251, 65_530),
    INT(2, 252, 65_529),
    LONG(4, 253, 65_528),
    FLOAT(4, 254, 65_527),
    DOUBLE(8, 255, 65_526),
    STRL(8, -1, 32_768),
    /** Its code is its width. */
    STRING(0, -1, -1);

    private static final int MAX_OLD_STRING = 244;
    private static final int MAX_STRING = 2045;

    private final int width;
    private final int oldCode;
    private final int code;

    Type(int width, int oldCode, int code) {
      this.width = width;
      this.oldCode = oldCode;
      this.code = code;
    }

    /** {@code tagged} is whether the format is 117 or later. */
    static Type of(int code, boolean tagged) throws IOException {
      if (code >= 1 && code <= (tagged ? MAX_STRING : MAX_OLD_STRING)) {
        return STRING;
      }
      for (Type type : values()) {
        if (code == (tagged ? type.code : type.oldCode)) {
          return type;
        }
      }
      throw new IOException("a variable has the unknown type " + code);
    }

    int width(int code) {
      return this == STRING ? code : width;
    }
  }

  /**
   * NaN for . and .a to .z, which are the 27 greatest values of a type, or all above 2^127 or
   * 2^1023.
   */
  double readNumber(StataInput in) throws IOException {
    return switch (type) {
      case BYTE -> below(in.take(width).get(), 101);
      case INT -> below(in.take(width).getShort(), 32_741);
      case LONG -> below(in.take(width).getInt(), 2_147_483_621);
      case FLOAT -> below(in.take(width).getFloat(), 0x1p127);
      case DOUBLE -> below(in.take(width).getDouble(), 0x1p1023);
      case STRL, STRING -> throw new IllegalStateException(name + " holds text");
    };
  }

  private static double below(double number, double firstMissing) {
    return number < firstMissing ? number : Double.NaN;
  }
}
