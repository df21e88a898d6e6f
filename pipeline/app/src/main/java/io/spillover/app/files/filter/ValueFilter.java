package io.spillover.app.files.filter;

import io.spillover.app.console.Terminal;
import io.spillover.study.Ids;
import io.spillover.study.LooseText;
import io.spillover.study.Words;
import io.spillover.study.series.Condition;
import io.spillover.study.series.Series;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The values that {@code where} takes or leaves out in one column. */
final class ValueFilter {
  private static final int MAX_REMEMBERED = 10_000;
  private static final Pattern PADDED = Pattern.compile("0\\d.*");
  private static final Set<String> TRUTH_VALUES = Set.of("true", "false", "yes", "no");

  private final Series series;
  private final String column;
  private final boolean takesListed;
  private final List<String> listed;
  private final Set<String> found = new HashSet<>();
  private final Map<String, SeenValue> seen = new LinkedHashMap<>();
  private long rows;
  private long listedRows;

  private static final class SeenValue {
    private final String text;
    private final boolean listed;
    private long rows;

    SeenValue(String text, boolean listed) {
      this.text = text;
      this.listed = listed;
    }
  }

  ValueFilter(Series series, String column, Condition condition) {
    this.series = series;
    this.column = column;
    takesListed = !condition.wanted().isEmpty();
    listed = takesListed ? condition.wanted() : condition.unwanted();
  }

  String column() {
    return column;
  }

  /** A cell with a value label matches by either. */
  boolean isWanted(String cell, @Nullable String label) {
    String text = Ids.normalize(cell);
    String key = label == null ? text : text + "\n" + label;
    SeenValue value = seen.get(key);
    if (value == null) {
      String name = label == null ? text : Ids.normalize(label);
      List<String> matched =
          listed.stream().filter(one -> matches(text, one) || matches(name, one)).toList();
      found.addAll(matched);
      value = new SeenValue(name, !matched.isEmpty());
      if (seen.size() < MAX_REMEMBERED && key.length() <= Ids.MAX_LENGTH) {
        seen.put(key, value);
      }
    }
    rows++;
    value.rows++;
    listedRows += value.listed ? 1 : 0;
    return value.listed == takesListed;
  }

  void warn(Terminal terminal) {
    if (rows > 0) {
      warnOfValuesWithoutRows(terminal);
      warnOfOtherSpellings(terminal);
    }
  }

  private void warnOfValuesWithoutRows(Terminal terminal) {
    // To leave out empty cells is a precaution, and cannot be misspelt.
    List<String> absent =
        listed.stream()
            .filter(value -> !found.contains(value) && (takesListed || !series.isMissing(value)))
            .toList();
    if (absent.isEmpty()) {
      return;
    }
    List<SeenValue> others = commonestFirst().stream().filter(value -> !value.listed).toList();
    List<String> texts = others.stream().map(value -> value.text).toList();
    boolean explained = absent.stream().noneMatch(value -> Ids.likely(value, texts).isEmpty());
    terminal.warn(
        "series '%s': no row has %s in column %s, whose condition %s %s%s; correct 'where'"
            .formatted(
                series.name(),
                Words.few(absent, value -> Words.quote(value) + LooseText.suggestion(value, texts)),
                Words.quote(column),
                takesListed ? "takes" : "leaves out",
                Words.part(listedRows, rows, "row"),
                explained || texts.isEmpty()
                    ? ""
                    : "; the other rows have " + Words.few(texts, Words::quote)));
  }

  /** Rows with 'battles' beside those with 'Battles'. Codes such as 010 and 10 may well differ. */
  private void warnOfOtherSpellings(Terminal terminal) {
    Set<String> keys =
        found.stream()
            .filter(value -> value.chars().filter(Character::isLetter).count() > 2)
            .map(LooseText::key)
            .collect(Collectors.toSet());
    List<SeenValue> variants =
        commonestFirst().stream()
            .filter(value -> !value.listed && keys.contains(LooseText.key(value.text)))
            .toList();
    if (!variants.isEmpty()) {
      terminal.warn(
          ("series '%s' %s %s that spell a value of column %s otherwise: %s; add these spellings"
                  + " to 'where'")
              .formatted(
                  series.name(),
                  takesListed ? "leaves out" : "takes",
                  Words.part(variants.stream().mapToLong(one -> one.rows).sum(), rows, "row"),
                  Words.quote(column),
                  Words.few(
                      variants,
                      one -> Words.quote(one.text) + LooseText.suggestion(one.text, found))));
    }
  }

  private List<SeenValue> commonestFirst() {
    return seen.values().stream().sorted(Comparator.comparingLong(value -> -value.rows)).toList();
  }

  /** 1.0 matches 1, but a code with leading zeros is text. TRUE and Yes match in any case. */
  private static boolean matches(String cell, String wanted) {
    return cell.equals(wanted)
        || (cell.equalsIgnoreCase(wanted) && TRUTH_VALUES.contains(cell.toLowerCase(Locale.ROOT)))
        || (cell.contains(".") != wanted.contains(".")
            && Words.number(cell) == Words.number(wanted)
            && !PADDED.matcher(cell).matches()
            && !PADDED.matcher(wanted).matches());
  }
}
