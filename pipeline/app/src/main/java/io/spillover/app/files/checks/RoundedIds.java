package io.spillover.app.files.checks;

import io.spillover.app.console.Terminal;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.table.InputRecord;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the ids of records and units that a spreadsheet has rounded, as to 2.01401E+11. */
public final class RoundedIds {
  private static final Pattern SCIENTIFIC =
      Pattern.compile("(?<![\\w.,])\\d(?:[.,](\\d{1,20}))?[eE]\\+(\\d{1,3})(?!\\w)");

  /** R writes 100000 as 1e+05, which loses nothing. A spreadsheet rounds from twelve digits on. */
  private static final int FIRST_ROUNDED_EXPONENT = 11;

  private static final int EXAMPLES = 3;

  private final Series series;
  private final Set<String> examples = new LinkedHashSet<>();
  private long records;
  private boolean inUnits;

  public RoundedIds(Series series) {
    this.series = series;
  }

  public void add(InputRecord record) {
    boolean id = note(record.id());
    boolean unit = note(record.source()) || note(record.target());
    inUnits |= unit;
    records += id || unit ? 1 : 0;
  }

  /** {@code replaced} is how many of the series' {@code total} records are not current. */
  public void warn(long total, long replaced, Terminal terminal) {
    if (records > 0) {
      terminal.warn(
          ("series '%s' has %s with an id that a spreadsheet has rounded, such as %s; %s. Get the"
                  + " file again without saving it from a spreadsheet%s")
              .formatted(
                  series.name(),
                  Words.part(records, total, "row"),
                  Words.few(examples, Words::quote),
                  inUnits
                      ? "different units may have become one"
                      : "rows that now share one replace each other"
                          + (replaced > 0 ? ", and " + Words.count(replaced, "row") + " did" : ""),
                  inUnits ? "" : ", or remove the key 'id'"));
    }
  }

  private boolean note(@Nullable String id) {
    if (id == null || id.indexOf('+') < 0) {
      return false;
    }
    Matcher number = SCIENTIFIC.matcher(id);
    if (!number.find()) {
      return false;
    }
    int exponent = Integer.parseInt(number.group(2));
    int decimals = number.group(1) == null ? 0 : number.group(1).length();
    // In a narrow column a spreadsheet also rounds shorter numbers, and writes a capital E.
    boolean rounded =
        decimals < exponent && (exponent >= FIRST_ROUNDED_EXPONENT || id.contains("E+"));
    if (rounded && examples.size() < EXAMPLES) {
      examples.add(id);
    }
    return rounded;
  }
}
