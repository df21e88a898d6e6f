package io.spillover.study.result;

import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Sums warnings up over periods, so that one that repeats is read once. */
public final class WarningSummary {
  private final Map<Key, Repeated> byCause = new TreeMap<>(Key.ORDER);

  /** Digests of the messages about series. */
  private final Set<String> aboutSeries = new HashSet<>();

  private record Key(String subject, String name, Warning.Code code) {
    static final Comparator<Key> ORDER =
        Comparator.comparing((Key key) -> !key.subject().equals(Warnings.SERIES))
            .thenComparing(Key::subject)
            .thenComparing(Key::name)
            .thenComparing(Key::code);
  }

  /**
   * One kind of warning about one series or result, over all the periods that have it.
   *
   * @param period that with the greatest count, whose message stands for all
   */
  public record Repeated(
      String subject,
      String name,
      Warning.Code code,
      String first,
      String last,
      int periods,
      long count,
      long total,
      String period,
      Warning greatest) {
    private Repeated and(Repeated other) {
      int order = Long.compare(other.greatest.count(), greatest.count());
      Repeated shown =
          order > 0 || (order == 0 && other.period.compareTo(period) > 0) ? other : this;
      return new Repeated(
          subject,
          name,
          code,
          first.compareTo(other.first) < 0 ? first : other.first,
          last.compareTo(other.last) > 0 ? last : other.last,
          periods + other.periods,
          count + other.count,
          total + other.total,
          shown.period,
          shown.greatest);
    }

    /** The periods and the message, without the subject. */
    public String text() {
      if (periods == 1) {
        return (period.equals(Frequency.ALL.label(0)) ? "" : "In " + period + ": ")
            + greatest.message();
      }
      boolean sums = total > periods && count != periods * greatest.count();
      return "In %s from %s to %s%s. In %s: %s"
          .formatted(
              Words.count(periods, "period"),
              first,
              last,
              sums
                  ? String.format(
                      Locale.ROOT,
                      ", %,d of %,d in all (%s)",
                      count,
                      total,
                      Words.share((double) count, (double) total))
                  : "",
              period,
              greatest.message());
    }
  }

  /** Takes each series' or result's warnings for a period once, in any order. */
  public void add(Warnings warnings) {
    String period = warnings.period();
    for (Warning warning : warnings.list()) {
      byCause.merge(
          new Key(warnings.subject(), warnings.name(), warning.code()),
          new Repeated(
              warnings.subject(),
              warnings.name(),
              warning.code(),
              period,
              period,
              1,
              warning.count(),
              warning.total(),
              period,
              warning),
          Repeated::and);
      if (warnings.subject().equals(Warnings.SERIES)) {
        aboutSeries.add(Digest.of(warning.message()));
      }
    }
  }

  /** Those about series first. */
  public List<Repeated> all() {
    return List.copyOf(byCause.values());
  }

  /**
   * By a key that stays while the counts change, a line for each cause. Results that have the same
   * warning share a line, and what a result only repeats of a series is left out.
   */
  public Map<String, String> lines() {
    Map<List<String>, List<Repeated>> byText = new LinkedHashMap<>();
    byCause.values().stream()
        .filter(
            one ->
                one.subject().equals(Warnings.SERIES)
                    || !aboutSeries.contains(Digest.of(one.greatest().message())))
        .forEach(
            one ->
                byText
                    .computeIfAbsent(List.of(one.subject(), one.text()), same -> new ArrayList<>())
                    .add(one));
    Map<String, String> lines = new LinkedHashMap<>();
    for (List<Repeated> same : byText.values()) {
      Repeated first = same.get(0);
      lines.put(
          first.subject() + ":" + first.name() + "/" + first.code(),
          (first.subject().equals(Warnings.SERIES)
                  ? ""
                  : first.subject()
                      + (same.size() > 1 ? "s " : " ")
                      + Words.few(same, one -> Words.quote(one.name()))
                      + ": ")
              + first.text()
              + " ["
              + Words.of(first.code())
              + "]");
    }
    return lines;
  }
}
