package io.spillover.study;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Small helpers for the words that users read and write. */
public final class Words {
  /** Possessive, since backtracking over a long run of digits takes quadratic time. */
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  private static final int QUOTED_LENGTH = 60;
  private static final int FEW = 5;

  private Words() {}

  /** A constant as results spell it: {@code not_converged}. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** The inverse of {@link #of}. */
  public static <E extends Enum<E>> E constant(Class<E> type, CharSequence word) {
    return Enum.valueOf(type, word.toString().toUpperCase(Locale.ROOT));
  }

  /** A plain decimal number, or NaN. Java's own parser would also take {@code 1d} and hex. */
  public static double number(String text) {
    return NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }

  /** A user's text for a message: quoted, cut short, and without control characters. */
  public static String quote(String text) {
    return "'" + shorten(text) + "'";
  }

  /** A user's text, cut short and without control characters. */
  public static String shorten(String text) {
    String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "…" : text;
    return shown.replaceAll("[\\p{Cc}\\p{Cs}]", "?");
  }

  /** Such as {@code 1 row} or {@code 1,200 rows}. */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Such as {@code 18%}. Only none is 0%, and only all is 100%. */
  public static String share(double part, double whole) {
    double percent = 100 * part / whole;
    if (percent > 0 && percent < 1) {
      return "under 1%";
    }
    return (percent > 99 && percent < 100 ? 99 : Math.round(percent)) + "%";
  }

  /** Such as {@code 3 of 1,200 rows (under 1%)}. */
  public static String part(long part, long whole, String noun) {
    return String.format(
        Locale.ROOT,
        "%,d of %s (%s)",
        part,
        count(whole, noun),
        share((double) part, (double) whole));
  }

  /** The first few of some things, each as {@code form} writes it, and how many more there are. */
  public static <T> String few(Collection<T> things, Function<T, String> form) {
    return things.stream().limit(FEW).map(form).collect(joining(", "))
        + (things.size() > FEW
            ? String.format(Locale.ROOT, " and %,d more", things.size() - FEW)
            : "");
  }

  /** The remedy for an unknown word: the nearest known one, and the others if none is close. */
  public static String suggest(String word, Collection<String> known) {
    Optional<String> nearest = known.stream().min(Comparator.comparingInt(k -> distance(word, k)));
    if (nearest.isEmpty()) {
      return "none is defined";
    }
    if (distance(word, nearest.get()) <= Math.max(1, word.length() / 3)) {
      return "did you mean '" + nearest.get() + "'?";
    }
    String listed = known.stream().limit(30).collect(joining(", "));
    return "the nearest is '"
        + nearest.get()
        + "'; use one of "
        + listed
        + (known.size() > 30 ? ", …" : "");
  }

  /**
   * Whether two words of some length differ by one edit that is not of a digit, or only in their
   * punctuation.
   */
  public static boolean isSlip(String first, String second) {
    return first.length() > 4
        && Math.abs(first.length() - second.length()) <= 2
        && first.replaceAll("\\D", "").equals(second.replaceAll("\\D", ""))
        && (distance(first, second) == 1 || Ids.skeleton(first).equals(Ids.skeleton(second)));
  }

  /** Edit distance without regard to case; swapping two neighbours is one edit. */
  static int distance(String first, String second) {
    String a = first.substring(0, Math.min(first.length(), QUOTED_LENGTH)).toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
