package io.spillover.spatial.internal.support;

import java.util.List;

/** Formats the lists, numbers and counts in messages. */
public final class Messages {
  private static final int MAX_LISTED = 20;

  private Messages() {}

  /** "a", "a and b", "a, b and c"; a long list ends in "and 5 more". */
  public static String list(List<String> names) {
    int last = names.size() - 1;
    if (last > MAX_LISTED) {
      return String.join(", ", names.subList(0, MAX_LISTED))
          + " and "
          + (names.size() - MAX_LISTED)
          + " more";
    }
    return last < 1
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  /** Whole numbers without a decimal point. */
  public static String number(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole ? Long.toString((long) value) : Double.toString(value);
  }

  /** "1 row", "2 rows". */
  public static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
