package io.spillover.app.crs;

import io.spillover.study.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * An element of well-known text, such as {@code UNIT["Meter",1.0]}.
 *
 * @param keyword in capitals
 * @param values its texts and numbers, in order
 */
record Wkt(String keyword, List<String> values, List<Wkt> children) {
  private static final int MAX_DEPTH = 20;

  /** What follows the first element is ignored, as the vertical system in ESRI's files. */
  static Wkt parse(String text) {
    Parser parser = new Parser(text);
    return parser.element(parser.word(), 0);
  }

  String name() {
    return values.isEmpty() ? "" : values.get(0);
  }

  Optional<Wkt> find(String childKeyword) {
    return children.stream().filter(child -> child.keyword.equals(childKeyword)).findFirst();
  }

  Wkt get(String childKeyword) {
    return find(childKeyword).orElseThrow(() -> malformed(keyword + " has no " + childKeyword));
  }

  double number(int position) {
    double number = position < values.size() ? Words.number(values.get(position)) : Double.NaN;
    if (!Double.isFinite(number)) {
      throw malformed(Words.shorten(keyword) + " lacks a number");
    }
    return number;
  }

  private static IllegalArgumentException malformed(String problem) {
    return new IllegalArgumentException("is not well-known text (" + problem + "); " + Crs.REMEDY);
  }

  private static final class Parser {
    private final String text;
    private int at;

    Parser(String text) {
      this.text = text;
    }

    Wkt element(String keyword, int depth) {
      if (depth > MAX_DEPTH || !take("[(")) {
        throw malformed("at character " + (at + 1));
      }
      Wkt element = new Wkt(keyword.toUpperCase(Locale.ROOT), new ArrayList<>(), new ArrayList<>());
      do {
        String word = word();
        if (sees("[(")) {
          element.children.add(element(word, depth + 1));
        } else {
          element.values.add(word);
        }
      } while (take(","));
      if (!take("])")) {
        throw malformed("at character " + (at + 1));
      }
      return element;
    }

    String word() {
      StringBuilder word = new StringBuilder();
      boolean quoted = false;
      for (; at < text.length() && (quoted || "[](),".indexOf(text.charAt(at)) < 0); at++) {
        if (text.charAt(at) == '"') {
          quoted = !quoted;
        } else {
          word.append(text.charAt(at));
        }
      }
      return word.toString().strip();
    }

    private boolean sees(String characters) {
      while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
        at++;
      }
      return at < text.length() && characters.indexOf(text.charAt(at)) >= 0;
    }

    private boolean take(String characters) {
      boolean seen = sees(characters);
      at += seen ? 1 : 0;
      return seen;
    }
  }
}
