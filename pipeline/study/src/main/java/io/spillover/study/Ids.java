package io.spillover.study;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;

/** The normal form and the order of unit and record ids. */
public final class Ids {
  public static final int MAX_LENGTH = 256;

  /** All-digit ids first, as numbers; then the rest, by code point. Ties such as 7, 007 by text. */
  public static final Comparator<String> ORDER = Ids::compare;

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}\\p{M}]");

  private Ids() {}

  /** Trimmed, also of no-break spaces, and in Unicode NFC. */
  public static String normalize(String id) {
    String trimmed = trim(id);
    for (int i = 0; i < trimmed.length(); i++) {
      if (trimmed.charAt(i) > 0x7F) {
        return Normalizer.normalize(trimmed, Normalizer.Form.NFC);
      }
    }
    return trimmed;
  }

  /** Without spaces of any kind at either end. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isBlank(text.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** What is left of an id without its case, width and punctuation. */
  public static String skeleton(String id) {
    String narrow = Normalizer.normalize(id, Normalizer.Form.NFKC);
    return PUNCTUATION.matcher(narrow).replaceAll("").toUpperCase(Locale.ROOT);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
  }

  private static int compare(String a, String b) {
    boolean numeric = isNumber(a);
    if (numeric != isNumber(b)) {
      return numeric ? -1 : 1;
    }
    if (numeric) {
      int width = Math.max(a.length(), b.length());
      for (int place = width; place > 0; place--) {
        int order = digit(a, place) - digit(b, place);
        if (order != 0) {
          return order;
        }
      }
    }
    for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return a.length() - b.length();
  }

  private static char digit(String number, int placeFromRight) {
    return placeFromRight > number.length() ? '0' : number.charAt(number.length() - placeFromRight);
  }

  private static boolean isNumber(String id) {
    for (int i = 0; i < id.length(); i++) {
      if (id.charAt(i) < '0' || id.charAt(i) > '9') {
        return false;
      }
    }
    return !id.isEmpty();
  }
}
