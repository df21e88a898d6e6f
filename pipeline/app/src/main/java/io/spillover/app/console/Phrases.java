package io.spillover.app.console;

import static java.util.stream.Collectors.joining;

import io.spillover.study.Ids;
import io.spillover.study.Words;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The parts that warnings about files have in common. */
public final class Phrases {
  private static final int EXAMPLES = 5;

  private Phrases() {}

  /** Such as {@code 4 of 6 rows (67%)}. A part is never rounded to nothing or to the whole. */
  public static String share(long count, long total, String noun) {
    double percent = 100.0 * count / Math.max(1, total);
    String rounded =
        count > 0 && percent < 1
            ? "under 1"
            : count < total && percent > 99 ? "over 99" : Long.toString(Math.round(percent));
    return String.format(Locale.ROOT, "%,d of %s (%s%%)", count, Words.count(total, noun), rounded);
  }

  /** The first few items, and an ellipsis if there are more. */
  public static <T> String some(Collection<T> items, Function<T, String> describe) {
    return items.stream().limit(EXAMPLES).map(describe).collect(joining(", "))
        + (items.size() > EXAMPLES ? ", …" : "");
  }

  /** Such as {@code " (is it 'Mali'?)"}; empty if nothing known is near. */
  public static String likely(String text, Collection<String> known) {
    List<String> near = Ids.likely(text, known);
    return near.isEmpty()
        ? ""
        : near.stream().map(Words::quote).collect(joining(" or ", " (is it ", "?)"));
  }
}
