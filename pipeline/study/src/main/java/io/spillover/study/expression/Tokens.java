package io.spillover.study.expression;

import io.spillover.study.Ids;
import io.spillover.study.Words;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A cursor over the numbers, names and symbols of an expression or a formula. */
final class Tokens {
  private static final int MAX_LENGTH = 4000;
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_.]*");

  private final String text;
  private int position;

  Tokens(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new ExpressionError(
          "it has %s characters and the limit is %s; move parts of it into variables"
              .formatted(text.length(), MAX_LENGTH));
    }
    this.text = Ids.normalize(text);
  }

  /** Where the next token starts. */
  int position() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    return position;
  }

  /** What was read from a position on, without spaces. */
  String since(int start) {
    return text.substring(start, position).replaceAll("\\s", "");
  }

  boolean atEnd() {
    return position() == text.length();
  }

  boolean isAt(String symbol) {
    return text.startsWith(symbol, position());
  }

  boolean take(String symbol) {
    boolean seen = isAt(symbol);
    position += seen ? symbol.length() : 0;
    return seen;
  }

  void expect(String symbol) {
    if (!take(symbol)) {
      throw unexpected("'" + symbol + "'");
    }
  }

  @Nullable String takeNumber() {
    return takeMatch(NUMBER);
  }

  @Nullable String takeName() {
    return takeMatch(NAME);
  }

  private @Nullable String takeMatch(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position(), text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    position = matcher.end();
    return matcher.group();
  }

  ExpressionError unexpected(String wanted) {
    if (atEnd()) {
      return new ExpressionError("it ends where " + wanted + " should follow");
    }
    String hint =
        isAt("=")
            ? "; to compare, write =="
            : isAt("&") || isAt("|")
                ? "; for 'and' multiply two comparisons, for 'or' add them and compare with 0"
                : "";
    return new ExpressionError(
        "expected "
            + wanted
            + " at character "
            + (position + 1)
            + ", before "
            + Words.quote(text.substring(position))
            + hint);
  }
}
