package io.spillover.study;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The normal form and the order of unit and record ids. */
public final class Ids {
  public static final int MAX_LENGTH = 256;

  /** All-digit ids first, as numbers; then the rest, by code point. Ties such as 7, 007 by text. */
  public static final Comparator<String> ORDER = Ids::compare;

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}\\p{M}]");

  private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
  private static final Pattern PADDED_NUMBER = Pattern.compile("0*(\\d+)(\\.0+)?");

  private static final Pattern BETWEEN_NUMBERS =
      Pattern.compile("^-(?=\\d)|(?<=\\d)[^\\p{L}\\p{N}]+(?=\\d)");

  private Ids() {}

  /** Trimmed, also of no-break spaces, and in Unicode NFC. */
  public static String normalize(String id) {
    String trimmed = trim(id);
    // Normalising can take quadratic time, and would not make such a text short enough for an id.
    if (trimmed.length() > 16 * MAX_LENGTH) {
      return trimmed;
    }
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

  /** Up to three known ids that one may be meant for, all equally near. */
  public static List<String> likely(String id, Collection<String> known) {
    String bare = bare(id);
    SortedMap<Integer, List<String>> byRemoteness = new TreeMap<>();
    for (String other : known) {
      int remoteness = remoteness(bare, bare(other));
      if (remoteness >= 0 && !other.equals(id)) {
        byRemoteness.computeIfAbsent(remoteness, unused -> new ArrayList<>()).add(other);
      }
    }
    return byRemoteness.values().stream()
        .limit(1)
        .flatMap(List::stream)
        .sorted(ORDER)
        .limit(3)
        .toList();
  }

  /**
   * The skeleton, also without accents, and for a number without leading zeros or a .0. A sign, and
   * what separates digits, stay: 1.11 and 11.1 are different districts.
   */
  public static String bare(String id) {
    if (isNumber(id) && id.charAt(0) != '0') {
      return id;
    }
    Matcher number = PADDED_NUMBER.matcher(id);
    if (number.matches()) {
      return number.group(1);
    }
    String plain = ACCENTS.matcher(Normalizer.normalize(id, Normalizer.Form.NFKD)).replaceAll("");
    return Stream.of(BETWEEN_NUMBERS.split(plain, -1)).map(Ids::skeleton).collect(joining("."));
  }

  /**
   * Between bare ids: 0 for the same, 1 for a longer name, more for misspellings; −1 for another.
   */
  public static int remoteness(String a, String b) {
    if (a.equals(b)) {
      return 0;
    }
    int shorter = Math.min(a.length(), b.length());
    // Numbers that are a digit apart have nothing to do with each other.
    if (isNumber(a) || isNumber(b) || shorter < 3) {
      return -1;
    }
    if (shorter > 3 && (a.contains(b) || b.contains(a))) {
      return 1;
    }
    int allowed = Math.max(1, shorter / 4);
    int edits = Math.abs(a.length() - b.length()) > allowed ? allowed + 1 : Words.distance(a, b);
    return edits <= allowed ? Math.max(1, edits) : -1;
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
