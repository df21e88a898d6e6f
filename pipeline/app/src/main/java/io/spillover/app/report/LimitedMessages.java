package io.spillover.app.report;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.series.BadRow;
import io.spillover.study.Words;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Shows the first few of a kind of problem, and counts the rest. */
public final class LimitedMessages {
  private static final int SHOWN = 10;

  private final Terminal terminal;
  private final String prefix;
  private final String noun;
  private final Map<String, Long> byColumn = new LinkedHashMap<>();
  private long count;

  private LimitedMessages(Terminal terminal, String prefix, String noun) {
    this.terminal = terminal;
    this.prefix = prefix;
    this.noun = noun;
  }

  public static LimitedMessages ofRejects(Terminal terminal) {
    return new LimitedMessages(terminal, "rejected: ", "rejected record");
  }

  public static LimitedMessages ofFailures(Terminal terminal) {
    return new LimitedMessages(terminal, "error: ", "failed result");
  }

  public void add(String problem) {
    if (count++ < SHOWN) {
      terminal.note(prefix + problem);
    }
  }

  /** As {@link #add(String)}, and counts the row for its file and column. */
  public void add(BadRow row) {
    add(row.describe());
    String column = row.rejection().column();
    byColumn.merge(
        (row.file().isEmpty() ? "the input topic" : row.file())
            + (column.isEmpty() ? "" : ", column " + Words.quote(column)),
        1L,
        Long::sum);
  }

  public boolean isEmpty() {
    return count == 0;
  }

  public void summarize() {
    if (count > 0) {
      terminal.note(
          Words.count(count, noun)
              + (count > SHOWN ? "; the first " + SHOWN + " are shown above." : "."));
    }
    if (count > SHOWN) {
      byColumn.entrySet().stream()
          .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
          .limit(SHOWN)
          .forEach(
              place ->
                  terminal.note(
                      String.format(Locale.ROOT, "  %,d in %s", place.getValue(), place.getKey())));
    }
  }
}
