package io.spillover.study;

import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * Numbers that stand for a category's labels, so that its cells pass through expressions as any
 * others do. A code follows from its label alone, and so is the same in every table and process.
 */
public final class Category {
  private static final Pattern WHOLE_NUMBER = Pattern.compile("0|-?[1-9]\\d{0,14}");

  /** The bits of 2⁵¹³. */
  private static final long LEAST_DIGEST = 0x6000_0000_0000_0000L;

  private Category() {}

  /**
   * A whole number stands for itself. Any other label gives 60 bits of its digest, as a number from
   * 2⁵¹³ on; among a million labels, the chance that two share a code is under 10⁻⁶.
   */
  public static double code(String label) {
    return WHOLE_NUMBER.matcher(label).matches()
        ? Double.parseDouble(label)
        : Double.longBitsToDouble(
            LEAST_DIGEST | HexFormat.fromHexDigitsToLong(Digest.of(label), 0, 15));
  }

  /** The label of a number: without a decimal point if it is whole. */
  public static String label(double number) {
    return number == Math.rint(number) && Math.abs(number) < 1e15
        ? Long.toString((long) number)
        : Double.toString(number);
  }
}
