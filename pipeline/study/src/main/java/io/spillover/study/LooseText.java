package io.spillover.study;

import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Matches ids without their case, accents, punctuation, leading zeros and trailing .0. */
public final class LooseText {
  private static final Pattern NUMBER = Pattern.compile("\\+?(-?)(\\d++)(?:\\.0*+|(\\.\\d++))?");

  /** The accents of Latin, Greek and Cyrillic, and apostrophes that Unicode counts as letters. */
  private static final Pattern ACCENTS = Pattern.compile("[\\u0300-\\u036f\\u02b9-\\u02bf]");

  private static final Pattern LEADING_ZEROS = Pattern.compile("^0+(?=\\d)");

  private LooseText() {}

  /** A number keeps its sign and its fraction, so that −99 is not 99 and 1.1 is not 11. */
  public static String key(String id) {
    Matcher number = NUMBER.matcher(id);
    if (number.matches()) {
      return number.group(1)
          + withoutLeadingZeros(number.group(2))
          + (number.group(3) == null ? "" : number.group(3));
    }
    String plain =
        ACCENTS
            .matcher(Normalizer.normalize(id, Normalizer.Form.NFKD))
            .replaceAll("")
            .toUpperCase(Locale.ROOT)
            .replace('Ø', 'O')
            .replace('Ł', 'L')
            .replace('Đ', 'D')
            .replace("Æ", "AE")
            .replace("Œ", "OE");
    String key = withoutLeadingZeros(Ids.skeleton(plain));
    return key.isEmpty() ? id : key;
  }

  /** What a text without a match may be meant for, as {@code " (is it 'Mali'?)"}; or nothing. */
  public static String suggestion(String text, Collection<String> known) {
    List<String> near = Ids.likely(text, known);
    return near.isEmpty()
        ? ""
        : near.stream().map(Words::quote).collect(Collectors.joining(" or ", " (is it ", "?)"));
  }

  private static String withoutLeadingZeros(String text) {
    return LEADING_ZEROS.matcher(text).replaceFirst("");
  }
}
